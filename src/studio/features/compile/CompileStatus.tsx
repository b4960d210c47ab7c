import type { ReactElement } from 'react';
import { plural } from '../../../engine/words';
import { guessesOf } from '../../../workspace/settings';
import { useCompile } from '../../state/compile';
import { CommandButton } from '../../state/views/CommandButton';
import { useWorkspace } from '../../state/workspace';
import { ToneIcon } from '../../ui/controls';
import { compile } from './commands';

export function CompileButton(): ReactElement {
  return <CommandButton command={compile} />;
}

export function CompileStatus(): ReactElement {
  const { summary, compiling, failure, progress } = useCompile();
  const isGuessed = useWorkspace(({ settings }) => guessesOf(settings).any);
  if (failure && !compiling) {
    return (
      <span className="status-item" role="alert">
        <ToneIcon tone="error" /> {failure} Compile tries again.
      </span>
    );
  }
  const steps = progress && progress.done < progress.total ? ` ${progress.done} of ${progress.total}` : '';
  return (
    <>
      {summary && (
        <span className="status-item grow" role="status">
          <ToneIcon tone={summary.errors ? 'error' : summary.warnings || isGuessed ? 'warning' : 'success'} />
          {plural(summary.errors, 'error')}, {plural(summary.warnings, 'warning')}
          {isGuessed && ', on a guess'}
        </span>
      )}
      {summary && <span className="status-item">{plural(summary.interfaces, 'interface')}</span>}
      <span className="status-item">
        {compiling || !summary ? `Compiling…${steps}` : `Compiled in ${Math.ceil(summary.milliseconds)} ms`}
      </span>
    </>
  );
}

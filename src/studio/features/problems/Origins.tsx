/** Says once where the missing headers are installed, and not at each line that wants one. */
import type { ReactNode } from 'react';
import { candidatesFor } from '../../../project/guess/includes';
import { originsOf } from '../../../project/guess/origins';
import { kindOf } from '../../../project/model/kinds';
import { useCompile } from '../../state/compile';
import { useWorkspace } from '../../state/workspace';
import { Callout } from '../../ui/controls';

export default function Origins(): ReactNode {
  const diagnostics = useCompile((state) => state.summary?.diagnostics);
  const { files, settings } = useWorkspace();
  const absent = (diagnostics ?? []).flatMap(({ detail, file }) =>
    detail?.kind === 'missing-include' && candidatesFor(files, { name: detail.name, includer: file }).length === 0
      ? detail.name
      : [],
  );
  const sentences = originsOf(absent, kindOf(settings.project?.file ?? ''));
  if (sentences.length === 0) return null;
  return (
    <section className="guesses" aria-label="Missing folders">
      <Callout>{sentences.join(' ')} To add a folder, drop it on this window.</Callout>
    </section>
  );
}

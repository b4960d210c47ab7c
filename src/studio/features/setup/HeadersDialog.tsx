/** Which headers to compile. After an import it also says what came and what was skipped. */
import './setup.css';
import { Square, SquareCheck } from 'lucide-react';
import { type ReactElement, useDeferredValue, useMemo, useState } from 'react';
import { baseName } from '../../../c/source/file-system';
import { matcherOf, plural } from '../../../engine/words';
import { isBuildFile, isHeader } from '../../../workspace/paths';
import { PathLabel, pathLabel } from '../../state/views/PathLabel';
import { useWorkspace } from '../../state/workspace';
import { Button, Callout, Empty, SearchField } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import type { DialogProps } from '../../ui/overlays';
import { Footer } from '../../ui/prompts';
import { Tree } from '../../ui/Tree';
import type { Selection } from '../../ui/treeModel';

export interface HeadersProps {
  imported?: number;
  skipped?: number;
  showSkipped?(): unknown;
  /** Gives the headers that the flags name, or undefined if the user took none. */
  onTakeFlags(): Promise<string[] | undefined>;
}

/** A library's public headers lie nearest the top. */
function likeliestFirst(paths: Iterable<string>, marked: readonly string[]): string[] {
  const byDepth: string[][] = [];
  const isMarked = new Set(marked);
  for (const path of paths) {
    if (!isHeader(path) || isMarked.has(path)) continue;
    const depth = path.split('/').length;
    byDepth[depth] ??= [];
    byDepth[depth].push(path);
  }
  return [...marked, ...byDepth.flatMap((group) => group.sort())];
}

function matching(paths: readonly string[], filter: string): readonly string[] {
  if (filter === '') return paths;
  const [first] = filter.toLowerCase().split(/\s/);
  const found = paths.filter(matcherOf(filter));
  const isNamed = (path: string): boolean => baseName(path).toLowerCase().startsWith(first);
  return [...found.filter(isNamed), ...found.filter((path) => !isNamed(path))];
}

export function HeadersDialog(props: HeadersProps & DialogProps<string[]>): ReactElement {
  const { imported, skipped = 0, showSkipped, onTakeFlags, onClose } = props;
  const [{ files, topLevel }] = useState(useWorkspace.getState);
  const [selection, setSelection] = useState<Selection>({ ids: new Set(topLevel) });
  const [filter, setFilter] = useState('');
  const [flagsTaken, setFlagsTaken] = useState(false);
  const headers = useMemo(() => likeliestFirst(files.keys(), topLevel), [files, topLevel]);
  const buildFiles = useMemo(() => [...files.keys()].filter(isBuildFile), [files]);
  const shownFilter = useDeferredValue(filter);
  const rows = useMemo(
    () => matching(headers, shownFilter).map((id) => ({ id, label: pathLabel(id), level: 1 })),
    [headers, shownFilter],
  );

  async function takeFlags(): Promise<void> {
    const named = await onTakeFlags();
    if (!named) return;
    setFlagsTaken(true);
    setSelection((present) => ({ ...present, ids: new Set([...present.ids, ...named]) }));
  }

  const footer = (
    <>
      <span className="grow muted">{plural(selection.ids.size, 'header')} chosen</span>
      <Footer action="Compile" cancel={imported ? 'Later' : 'Cancel'} onCancel={onClose} />
    </>
  );
  return (
    <Dialog
      title="Choose Top-Level Headers"
      size="medium"
      footer={footer}
      onSubmit={() => onClose([...selection.ids])}
      onClose={onClose}
    >
      {imported !== undefined && (
        <Callout tone="success">
          Imported {plural(imported, 'file')}.{' '}
          {skipped > 0 && (
            <button type="button" className="link" onClick={showSkipped}>
              Skipped {plural(skipped, 'file')}
            </button>
          )}
        </Callout>
      )}
      <p className="hint">
        Tick the headers that your own code includes. The headers that those need are found for you.
      </p>
      <div className="row">
        <SearchField label="Filter headers" value={filter} onChange={setFilter} />
      </div>
      <div className="pick-list">
        {rows.length === 0 ? (
          <Empty title="No header matches" />
        ) : (
          <Tree
            label="Headers"
            mode="checked"
            rows={rows}
            selection={selection}
            onSelect={setSelection}
            icon={({ id }) =>
              selection.ids.has(id) ? <SquareCheck data-tone="accent" /> : <Square data-tone="neutral" />
            }
            renderLabel={({ id }) => <PathLabel path={id} />}
          />
        )}
      </div>
      <div className="row">
        <span className="grow hint">
          {flagsTaken && 'The build’s flags are in the settings.'}
          {!flagsTaken &&
            (buildFiles.length > 0
              ? `Found ${baseName(buildFiles[0])}, which has defines, include paths and the processor.`
              : 'A compile_commands.json or an options file gives defines, include paths and the processor.')}
        </span>
        <Button onClick={takeFlags}>Take Flags from a Build…</Button>
      </div>
    </Dialog>
  );
}

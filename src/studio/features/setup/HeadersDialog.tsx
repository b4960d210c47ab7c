/** Which headers to compile. After an import it also says what came and what was skipped. */
import './setup.css';
import { Square, SquareCheck } from 'lucide-react';
import { type ReactElement, useDeferredValue, useMemo, useState } from 'react';
import { presetTarget } from '../../../c/options/presets';
import { PRESET_NAMES } from '../../../c/options/target';
import { baseName } from '../../../c/source/file-system';
import type { Finding } from '../../../engine/service/setup';
import { matcherOf, plural } from '../../../engine/words';
import { isHeader } from '../../../workspace/paths';
import { PathLabel, pathLabel } from '../../state/views/PathLabel';
import { useWorkspace } from '../../state/workspace';
import { Button, Callout, Empty, SearchField } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import { Select } from '../../ui/fields';
import type { DialogProps } from '../../ui/overlays';
import { Footer } from '../../ui/prompts';
import { Tree } from '../../ui/Tree';
import type { Selection } from '../../ui/treeModel';

export interface HeadersProps {
  imported?: number;
  skipped?: number;
  showSkipped?(): unknown;
  /** Present where no build file names the processor, so that it is asked for. */
  finding?: Finding;
  ticked: readonly string[];
  /** Gives the headers that the flags name, or undefined if the user took none. */
  onTakeFlags(): Promise<string[] | undefined>;
}

export interface HeadersChoice {
  topLevel: string[];
  /** One of the finding's, or a preset. Empty if it was asked for and is not known. */
  chip?: string;
}

const PRESETS = PRESET_NAMES.slice(1).map((name) => [name, presetTarget(name).description] as const);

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

export function HeadersDialog(props: HeadersProps & DialogProps<HeadersChoice>): ReactElement {
  const { imported, skipped = 0, showSkipped, finding, ticked: topLevel, onTakeFlags, onClose } = props;
  const [{ files }] = useState(useWorkspace.getState);
  const asksForChip = useWorkspace(({ settings }) => settings.compile.target === 'default') && finding;
  const [chip, setChip] = useState(finding?.chips.find(({ isLikely }) => isLikely)?.name ?? '');
  const [selection, setSelection] = useState<Selection>({ ids: new Set(topLevel) });
  const [filter, setFilter] = useState('');
  const [flagsTaken, setFlagsTaken] = useState(false);
  const headers = useMemo(() => likeliestFirst(files.keys(), topLevel), [files, topLevel]);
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
      onSubmit={() => onClose({ topLevel: [...selection.ids], ...(asksForChip && { chip }) })}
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
      {asksForChip && finding.reason && <Callout tone="warning">{finding.reason}</Callout>}
      {asksForChip && (
        <Select
          label="Chip"
          value={chip}
          options={[['', 'Not known: guess it'], ...finding.chips.map(({ name }) => [name, name] as const), ...PRESETS]}
          onChange={setChip}
        />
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
          {flagsTaken
            ? 'The build’s flags are in the settings.'
            : 'A build file or a build log gives defines, include paths and the processor.'}
        </span>
        <Button onClick={takeFlags}>Take Flags from a Build…</Button>
      </div>
    </Dialog>
  );
}

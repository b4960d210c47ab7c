import { SearchX, TriangleAlert } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, type ReactNode, useCallback, useMemo, useRef, useState } from 'react';
import { flushSync } from 'react-dom';
import { baseName } from '../../../c/source/file-system';
import type { RowDetail } from '../../../engine/outline/types';
import { findCommand, runCommand } from '../../state/command';
import { useCompile, useDoubts } from '../../state/compile';
import { useQuery } from '../../state/useQuery';
import { CommandButton } from '../../state/views/CommandButton';
import { engine } from '../../state/worker';
import { useWorkspace } from '../../state/workspace';
import { Button, Callout, Empty, IconButton, SearchField } from '../../ui/controls';
import { Tree } from '../../ui/Tree';
import { only } from '../../ui/treeModel';
import { collapseTree, expandSelection, FILTER_ID, goToSource } from './commands';
import './interfaces.css';
import { expandAll, select, selectionSettled, setExpanded, setFilter, useInterfaces } from '../../state/interfaces';
import { Marks, NodeIcon } from '../../state/views/symbols';
import { openNodeMenu } from './nodeMenu';
import { type OutlineRow, rowsOf } from './rows';

export function InterfacesPanel(): ReactElement {
  const { expanded, closed, filter, undecidedOnly, selection } = useInterfaces();
  const panel = useRef<HTMLDivElement>(null);
  const request = useMemo(
    () => ({ expanded, closed, filter, undecidedOnly }),
    [expanded, closed, filter, undecidedOnly],
  );
  const doubts = useDoubts();
  const outline = (): Promise<OutlineRow[]> => engine.outline(request).then(rowsOf);
  const asked = useQuery(async () => ({ request, rows: await outline() }), [request, undecidedOnly && doubts]);
  const [entered, setEntered] = useState<typeof asked>();
  const answer = asked?.request !== request && entered?.request === request ? entered : asked;
  const rows = answer?.rows;
  const [details, onWindow] = useRowDetails();

  /** Enter or Down in the filter goes on to the best match. */
  async function enterTree(event: KeyboardEvent): Promise<void> {
    if (event.key !== 'Enter' && event.key !== 'ArrowDown') return;
    event.preventDefault();
    const found = await outline();
    const wanted = filter.trim().toLowerCase();
    const best =
      found.find(({ label }) => label === filter.trim()) ??
      found.find(({ label }) => label.toLowerCase() === wanted) ??
      found.find(({ label, level }) => level > 2 && label.toLowerCase().includes(wanted));
    if (best && wanted) select(only(best.id));
    // The tree may not be there yet, if nothing matched a moment ago.
    flushSync(() => setEntered({ request, rows: found }));
    panel.current?.querySelector<HTMLElement>('[role=tree]')?.focus();
  }

  return (
    <div ref={panel} className="fill interfaces">
      <div className="panel-tools">
        <SearchField
          id={FILTER_ID}
          label="Filter"
          value={filter}
          onChange={(text) => setFilter({ filter: text })}
          onKeyDown={enterTree}
        />
        <IconButton
          label="Show only what needs a decision"
          icon={TriangleAlert}
          aria-pressed={undecidedOnly}
          onClick={() => setFilter({ undecidedOnly: !undecidedOnly })}
        />
        <CommandButton command={expandSelection} variant="icon" />
        <CommandButton command={collapseTree} variant="icon" />
      </div>
      <StaleNote />
      {rows?.length ? (
        <Tree
          label="Interfaces"
          mode="multiple"
          rows={rows}
          busy={answer?.request !== request}
          selection={selection}
          onSelect={select}
          onExpand={(row, open) => setExpanded(row.id, open)}
          onExpandAll={(row) => expandAll([row.id])}
          activates={(row) => row.kind === 'field'}
          onActivate={activateSelection}
          onMenu={(_, at) => openNodeMenu(at)}
          onWindow={onWindow}
          icon={(row) => <NodeIcon kind={row.kind} />}
          renderLabel={(row) => highlighted(row.label, filter.trim())}
          detail={(row) => <Detail detail={details?.get(row.id)} />}
        />
      ) : (
        <NoRows loading={rows === undefined} />
      )}
    </div>
  );
}

/** Types and marks are fetched only for the rows in view. */
function useRowDetails(): [ReadonlyMap<string, RowDetail> | undefined, (rows: OutlineRow[]) => void] {
  const [ids, setIds] = useState<string[]>([]);
  const onWindow = useCallback((rows: OutlineRow[]) => setIds(rows.map(({ id }) => id)), []);
  return [useQuery(() => engine.rowDetails(ids), [ids, useDoubts()]), onWindow];
}

/** A field opens its likeliest wizard; anything else goes to its text. */
async function activateSelection(row: OutlineRow): Promise<void> {
  await selectionSettled();
  const wizard = row.kind === 'field' ? useInterfaces.getState().subject?.wizards[0] : undefined;
  await runCommand((wizard && findCommand(`wizard.${wizard}`)) ?? goToSource);
}

function highlighted(label: string, search: string): ReactNode {
  const at = search ? label.toLowerCase().indexOf(search.toLowerCase()) : -1;
  if (at < 0) return label;
  const end = at + search.length;
  return [label.slice(0, at), <mark key="match">{label.slice(at, end)}</mark>, label.slice(end)];
}

function Detail({ detail }: { detail: RowDetail | undefined }): ReactNode {
  if (!detail) return null;
  return (
    <>
      <span className="ellipsis code" title={detail.text}>
        {detail.text}
      </span>
      <Marks marks={detail.marks} />
    </>
  );
}

function StaleNote(): ReactElement | null {
  const stale = useCompile((state) => state.summary?.stale);
  if (!stale?.length) return null;
  const names = stale.length > 2 ? `${stale.length} headers` : stale.map(baseName).join(' and ');
  return (
    <div className="stale-note" role="status">
      <Callout tone="warning">
        Showing the last good state of {names}, which now {stale.length > 1 ? 'have' : 'has'} errors.{' '}
        <button type="button" className="link" onClick={() => runCommand('build.compile')}>
          Show what parses now
        </button>
      </Callout>
    </div>
  );
}

function NoRows({ loading }: { loading: boolean }): ReactElement {
  const { filter, undecidedOnly } = useInterfaces();
  const failure = useCompile((state) => state.failure);
  const hasFiles = useWorkspace((workspace) => workspace.files.size > 0);
  if (loading && failure) {
    return (
      <Empty title="The compiler did not answer">
        <p>{failure}</p>
        <CommandButton command="build.compile" />
      </Empty>
    );
  }
  if (loading) return <Empty title="Compiling…" />;
  if (filter || undecidedOnly) {
    return (
      <Empty icon={SearchX} title={filter ? `Nothing matches “${filter}”` : 'Nothing needs a decision'}>
        <Button onClick={() => setFilter({ filter: '', undecidedOnly: false })}>Show everything</Button>
      </Empty>
    );
  }
  return (
    <Empty title={hasFiles ? 'No header is top-level' : 'No headers yet'}>
      {hasFiles ? (
        <p>In the Files tab, mark the headers that your program includes.</p>
      ) : (
        <CommandButton command="workspace.openHeaders" />
      )}
    </Empty>
  );
}

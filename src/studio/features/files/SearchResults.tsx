import { CaseSensitive, FileCode, TextSearch, WholeWord } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { plural } from '../../../engine/words';
import type { Match } from '../../../workspace/search';
import { openAt } from '../../state/tabs';
import { useQuery } from '../../state/useQuery';
import { PathLabel, pathLabel } from '../../state/views/PathLabel';
import { engine } from '../../state/worker';
import { Badge, Empty, IconButton } from '../../ui/controls';
import { Tree } from '../../ui/Tree';
import { NO_SELECTION, type TreeRow, toggled } from '../../ui/treeModel';
import { useSettled } from '../../ui/useSettled';

const QUIET_MS = 200;

interface ResultRow extends TreeRow {
  /** For a file, its first. */
  match: Match;
  count?: number;
}

function resultRows(matches: readonly Match[], closed: ReadonlySet<string>): ResultRow[] {
  const rows: ResultRow[] = [];
  let fileRow: (ResultRow & { count: number }) | undefined;
  for (const match of matches) {
    const { file, start, before, text, after } = match;
    if (fileRow?.id !== file) {
      fileRow = { id: file, label: pathLabel(file), level: 1, expanded: !closed.has(file), match, count: 0 };
      rows.push(fileRow);
    }
    fileRow.count++;
    if (fileRow.expanded) rows.push({ id: `${file}:${start}`, label: before + text + after, level: 2, match });
  }
  return rows;
}

function labelOf({ level, match }: ResultRow): ReactElement {
  if (level === 1) return <PathLabel path={match.file} />;
  return (
    <code>
      {match.before}
      <mark>{match.text}</mark>
      {match.after}
    </code>
  );
}

export function SearchResults({ text: typed }: { text: string }): ReactElement {
  const text = useSettled(typed, QUIET_MS);
  const [matchCase, setMatchCase] = useState(false);
  const [wholeWord, setWholeWord] = useState(false);
  const [closed, setClosed] = useState<ReadonlySet<string>>(new Set());
  const [selection, setSelection] = useState(NO_SELECTION);
  const result = useQuery(
    async () => ({ text, ...(await engine.searchFiles({ text, matchCase, wholeWord })) }),
    [text, matchCase, wholeWord],
  );
  const rows = useMemo(() => resultRows(result?.matches ?? [], closed), [result, closed]);
  if (typed === '') return <Empty icon={TextSearch} title="Type what to look for in all files" />;

  const count = plural(result?.matches.length ?? 0, 'match', 'matches');
  const summary = `${result?.truncated ? 'The first ' : ''}${count} in ${plural(rows.filter(({ level }) => level === 1).length, 'file')}`;
  return (
    <>
      <div className="files-note row">
        <span className="grow hint" role="status">
          {result?.text === typed ? summary : 'Searching…'}
        </span>
        <IconButton
          label="Match case"
          icon={CaseSensitive}
          aria-pressed={matchCase}
          onClick={() => setMatchCase(!matchCase)}
        />
        <IconButton
          label="Whole word"
          icon={WholeWord}
          aria-pressed={wholeWord}
          onClick={() => setWholeWord(!wholeWord)}
        />
      </div>
      {rows.length > 0 && (
        <Tree
          label="Search results"
          rows={rows}
          selection={selection}
          onSelect={(next) => {
            setSelection(next);
            openAt((rows.find(({ id }) => id === next.focus) ?? rows[0]).match, { preview: true });
          }}
          onExpand={({ id }, open) => setClosed(toggled(closed, id, !open))}
          onActivate={({ match }) => openAt(match, { focus: true })}
          icon={({ level }) => level === 1 && <FileCode data-tone="accent" />}
          renderLabel={labelOf}
          detail={({ count: matches, match }) => (
            <>
              <span className="grow" />
              {matches === undefined ? match.line : <Badge>{matches}</Badge>}
            </>
          )}
        />
      )}
    </>
  );
}

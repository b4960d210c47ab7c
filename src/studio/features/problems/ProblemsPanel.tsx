import { Lightbulb } from 'lucide-react';
import { lazy, type ReactElement, Suspense, useEffect, useMemo, useState } from 'react';
import type { Diagnostic, Note } from '../../../c';
import { baseName } from '../../../c/source/file-system';
import { plural } from '../../../engine/words';
import { guessesOf } from '../../../workspace/settings';
import { useCompile } from '../../state/compile';
import { revealPosition } from '../../state/interfaces';
import { fixesFor, inSlot } from '../../state/slots';
import { openAt } from '../../state/tabs';
import { useWorkspace } from '../../state/workspace';
import { Badge, Button, Callout, Empty, ToneIcon } from '../../ui/controls';
import { openMenu, type Point } from '../../ui/overlays';
import { Tree } from '../../ui/Tree';
import { NO_SELECTION, type TreeRow, toggled } from '../../ui/treeModel';
import './problems.css';

interface ProblemRow extends TreeRow {
  diagnostic: Diagnostic;
  note?: Note;
}

function problemRows(diagnostics: readonly Diagnostic[], expanded: ReadonlySet<string>): ProblemRow[] {
  const seen = new Map<string, number>();
  return diagnostics.flatMap((diagnostic) => {
    // Lines are left out of the id, so that the selection follows a problem that an edit moves.
    const key = `${diagnostic.file} ${diagnostic.message}`;
    seen.set(key, (seen.get(key) ?? 0) + 1);
    const id = `${key} ${seen.get(key)}`;
    const open = diagnostic.notes.length > 0 ? expanded.has(id) : undefined;
    const notes = open ? diagnostic.notes : [];
    return [
      { id, label: diagnostic.message, level: 1, expanded: open, diagnostic },
      ...notes.map((note, index) => ({ id: `${id} ${index}`, label: note.message, level: 2, diagnostic, note })),
    ];
  });
}

function show({ diagnostic, note }: ProblemRow, focus: boolean): void {
  openAt(note ?? diagnostic, { preview: !focus, focus });
  void revealPosition(note ?? diagnostic);
}

function showFixes(row: ProblemRow, at: Point): void {
  const copy = { title: 'Copy Message', run: () => navigator.clipboard.writeText(row.label) };
  void openMenu('Problem', at, [
    fixesFor(row.diagnostic),
    [{ title: 'Go to Source', run: () => show(row, true) }, copy],
  ]);
}

const Guesses = lazy(() => import('./Guesses'));
const Origins = lazy(() => import('./Origins'));

export function ProblemsPanel(): ReactElement {
  const isGuessed = useWorkspace(({ settings }) => guessesOf(settings).any);
  const hasErrors = useCompile(({ summary }) => !!summary?.errors);
  return (
    <div className="fill">
      <Suspense>{hasErrors && <Origins />}</Suspense>
      <Suspense>{isGuessed && <Guesses />}</Suspense>
      <Problems isGuessed={isGuessed} />
    </div>
  );
}

function Problems({ isGuessed }: { isGuessed: boolean }): ReactElement | null {
  const summary = useCompile((state) => state.summary);
  const [expanded, setExpanded] = useState<ReadonlySet<string>>(new Set());
  const [selection, setSelection] = useState(NO_SELECTION);
  const rows = useMemo(() => problemRows(summary?.diagnostics ?? [], expanded), [summary, expanded]);
  const [, setFixesLoaded] = useState(false);
  const hasErrors = !!summary?.errors;
  useEffect(() => {
    if (hasErrors) void Promise.all(inSlot('loadFixes').map((load) => load())).then(() => setFixesLoaded(true));
  }, [hasErrors]);
  if (!summary) return <Empty title="Compiling…" />;
  if (rows.length === 0 && isGuessed) return null;
  if (rows.length === 0) {
    return (
      <p className="row muted problems-none">
        <ToneIcon tone="success" /> No problems. Errors and warnings show here as you work.
      </p>
    );
  }

  const chosen = rows.find((row) => row.id === selection.focus);
  // An SDK is set up one error at a time, so the first one's fixes show without being asked for.
  const subject = chosen?.diagnostic ?? (rows[0].diagnostic.severity === 'error' ? rows[0].diagnostic : undefined);
  const fixes = subject ? fixesFor(subject) : [];
  const unlisted = summary.errors + summary.warnings - summary.diagnostics.length;
  return (
    <div className="problems">
      <div className="fill">
        <Tree
          label="Problems"
          rows={rows}
          selection={selection}
          onSelect={(next) => {
            setSelection(next);
            show(rows.find((row) => row.id === next.focus) ?? rows[0], false);
          }}
          onExpand={(row, open) => setExpanded(toggled(expanded, row.id, open))}
          activates={() => true}
          onActivate={(row) => show(row, true)}
          onMenu={showFixes}
          icon={(row) => <ToneIcon tone={row.note ? 'neutral' : row.diagnostic.severity} />}
          renderLabel={(row) => <span title={row.label}>{row.label}</span>}
          detail={({ diagnostic, note }) => (
            <>
              <span className="visually-hidden">{note ? 'note' : diagnostic.severity}</span>
              <span className="grow" />
              {!note && <Badge>{diagnostic.code}</Badge>}
              {baseName((note ?? diagnostic).file)}:{(note ?? diagnostic).line}
            </>
          )}
        />
        {unlisted > 0 && <Callout>{plural(unlisted, 'more problem')} will show when these are mended.</Callout>}
      </div>
      {(chosen || fixes.length > 0) && (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold no control
        <section className="problem-detail" aria-label={chosen ? 'Selected problem' : 'First error'} tabIndex={0}>
          {fixes.map((fix) => (
            <Button key={fix.title} icon={Lightbulb} onClick={fix.run}>
              {fix.title}
            </Button>
          ))}
          <p>{chosen?.label ?? 'These fix the first error. Select another to see its own.'}</p>
        </section>
      )}
    </div>
  );
}

export function ProblemCount(): ReactElement | null {
  const summary = useCompile((state) => state.summary);
  if (!summary || summary.errors + summary.warnings === 0) return null;
  return <Badge tone={summary.errors ? 'error' : 'warning'}>{summary.errors + summary.warnings}</Badge>;
}

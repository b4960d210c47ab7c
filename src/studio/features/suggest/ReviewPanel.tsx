import { Check, CheckCheck, CircleCheck, Sparkles } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import type { ReviewItem, ReviewList, ReviewScope } from '../../../engine/suggest/types';
import { plural } from '../../../engine/words';
import { readSources, readSourcesBriefly } from '../../state/compile';
import { openAt } from '../../state/tabs';
import { useQuery } from '../../state/useQuery';
import { Cited } from '../../state/views/Cited';
import { engine } from '../../state/worker';
import { Badge, Button, Empty } from '../../ui/controls';
import { messageOf, notify } from '../../ui/notices';
import { Tree } from '../../ui/Tree';
import { NO_SELECTION, only, type TreeRow } from '../../ui/treeModel';
import { accept, makeRoomForReview, openInWizard, review } from './commands';
import { SourcesNote } from './SourcesNote';
import { useSuggestions } from './store';
import './suggest.css';

type Row = TreeRow & ReviewItem;

const TONES = { high: 'success', medium: 'accent', low: 'warning' } as const;

/** Its pragmas without the target, which the row names already. */
function briefly({ pragmas, target, confidence, reason }: ReviewItem): string {
  if (confidence === 'low') return reason;
  return pragmas
    .map((text) =>
      text
        .replace(/^scl_|"/g, '')
        .replace(`(${target}, `, '(')
        .replace(`(${target})`, ''),
    )
    .join('  ');
}

export default function ReviewPanel(): ReactElement {
  const scope = useSuggestions((state) => state.scope);
  useEffect(makeRoomForReview, []);
  const [readings, setReadings] = useState(0);
  const answer = useQuery(async () => {
    await readSourcesBriefly(scope);
    const list = await engine.listSuggestions(scope);
    // A failure is reported by the next query.
    if (list.waiting)
      readSources(scope).then(
        () => setReadings((count) => count + 1),
        () => undefined,
      );
    return { scope, list };
  }, [scope, readings]);
  return answer?.scope === scope ? (
    <Review key={JSON.stringify(scope)} {...answer} />
  ) : (
    <Empty title="Reading the declarations…" />
  );
}

function Review({ scope, list }: { scope: ReviewScope; list: ReviewList }): ReactElement {
  const { skipped, wantsFocus } = useSuggestions();
  // Rows leave at once, and their edits are made one after another, so that the keys need not wait.
  const [pending, setPending] = useState<ReadonlySet<string>>(new Set());
  const queue = useRef(Promise.resolve());
  const [place, setPlace] = useState<{ id?: string; index: number }>({ index: 0 });
  const root = useRef<HTMLDivElement>(null);
  const rows = useMemo(
    () =>
      list.items
        .filter(({ id }) => !skipped.has(id) && !pending.has(id))
        .map((item): Row => ({ ...item, label: item.target, level: 1 })),
    [list, skipped, pending],
  );
  const chosen: Row | undefined =
    rows.find(({ id }) => id === place.id) ?? rows[Math.min(place.index, rows.length - 1)];
  const confident = rows.filter(({ confidence }) => confidence !== 'low').length;

  useEffect(() => {
    if (!wantsFocus) return;
    root.current?.querySelector<HTMLElement>(rows.length > 0 ? '[role=tree]' : 'button')?.focus();
    useSuggestions.setState({ wantsFocus: false });
  }, [wantsFocus, rows]);
  // One that has gone from the list may come back by Undo.
  useEffect(() => setPending((before) => new Set(list.items.flatMap(({ id }) => (before.has(id) ? id : [])))), [list]);

  function enqueue(choice: Parameters<typeof accept>[1], onRefusal?: () => void): void {
    queue.current = queue.current
      .then(async () => {
        if (!(await accept(scope, choice))) onRefusal?.();
      })
      .catch((error) => notify({ tone: 'error', text: `Accept failed: ${messageOf(error)}` }));
  }

  function moveOn(row: Row): void {
    const index = rows.indexOf(row);
    const next = rows[index + 1] ?? rows[index - 1];
    setPlace({ id: next?.id, index });
    useSuggestions.setState({ wantsFocus: true });
  }

  function acceptOne(row: Row): void {
    if (row.pragmas.length === 0) return void openInWizard(scope, row);
    setPending(new Set([...pending, row.id]));
    moveOn(row);
    enqueue({ ids: [row.id] }, () => setPending((before) => new Set([...before].filter((id) => id !== row.id))));
  }

  function skip(row: Row): void {
    useSuggestions.setState({ skipped: new Set([...skipped, row.id]) });
    moveOn(row);
  }

  const canAcceptAll = !list.waiting && (confident > 0 || list.uncaptured > 0);
  const acceptAll = (): void => enqueue({ except: [...skipped] });

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey || !chosen) return;
    const key = event.key.toLowerCase();
    // Enter on an open question asks it; only A takes a guess.
    const isQuestion = key === 'enter' && chosen.confidence === 'low';
    if (key === 'a' && event.shiftKey) canAcceptAll && acceptAll();
    else if (key === 'w' || isQuestion) void openInWizard(scope, chosen);
    else if (key === 'a' || key === 'enter') acceptOne(chosen);
    else if (key === 's') skip(chosen);
    else return;
    event.preventDefault();
    event.stopPropagation();
  }

  const counts = [
    `${confident} confident`,
    plural(rows.length - confident, 'open question'),
    ...(list.uncaptured > 0 ? [`${plural(list.uncaptured, 'function')} to capture`] : []),
  ];
  const skippedHere = list.items.filter(({ id }) => skipped.has(id)).length;
  return (
    <div ref={root} className="suggestions">
      <div className="suggestions-tools">
        <span className="suggestions-counts" role="status">
          For <strong>{list.name}</strong>: {counts.join(', ')}
        </span>
        <SourcesNote list={list} />
        {skippedHere > 0 && (
          <button type="button" className="link" onClick={() => review(scope)}>
            Show {skippedHere} skipped
          </button>
        )}
        <span className="grow" />
        {scope !== 'captured' && <Button onClick={() => review('captured')}>Captured Functions</Button>}
        {scope === 'captured' && (
          <Button
            icon={Sparkles}
            title="Include the functions that are not captured yet"
            onClick={() => review('everything')}
          >
            Every Function
          </Button>
        )}
        <Button
          variant="primary"
          icon={CheckCheck}
          title={list.waiting ? 'The sources may yet change these' : 'As one edit (Shift+A)'}
          disabled={!canAcceptAll}
          onClick={acceptAll}
        >
          Accept All Confident
        </Button>
      </div>
      {chosen ? (
        <div className="suggestions-body">
          <div className="fill" onKeyDownCapture={onKeyDown}>
            <Tree
              label="Suggestions"
              rows={rows}
              selection={chosen ? only(chosen.id) : NO_SELECTION}
              onSelect={({ focus }) => {
                const index = rows.findIndex(({ id }) => id === focus);
                setPlace({ id: focus, index });
                if (index >= 0) openAt(rows[index].span, { preview: true });
              }}
              onActivate={(row) => openInWizard(scope, row)}
              icon={({ confidence }) => (
                <span className="suggestions-confidence" aria-hidden>
                  <Badge tone={TONES[confidence]}>{confidence === 'low' ? 'open' : confidence}</Badge>
                </span>
              )}
              detail={(row) => (
                <>
                  <span className="visually-hidden">{row.confidence} confidence</span>
                  <span className="suggestions-brief">{briefly(row)}</span>
                </>
              )}
            />
          </div>
          <section className="suggestions-detail" aria-label="Selected suggestion">
            <div className="row">
              <Button
                icon={Check}
                disabled={chosen.pragmas.length === 0}
                aria-keyshortcuts="A"
                onClick={() => acceptOne(chosen)}
              >
                {chosen.confidence === 'low' ? 'Accept Guess' : 'Accept'} <kbd aria-hidden>A</kbd>
              </Button>
              <Button aria-keyshortcuts="W" onClick={() => openInWizard(scope, chosen)}>
                Wizard <kbd aria-hidden>W</kbd>
              </Button>
              <Button aria-keyshortcuts="S" onClick={() => skip(chosen)}>
                Skip <kbd aria-hidden>S</kbd>
              </Button>
            </div>
            <p>
              <Cited text={chosen.reason} sites={chosen.sites} />
            </p>
            {chosen.pragmas.map((text) => (
              <code key={text}>{text}</code>
            ))}
          </section>
        </div>
      ) : (
        <Empty
          icon={list.waiting ? undefined : CircleCheck}
          title={list.waiting ? 'Reading the sources…' : 'Nothing left to review'}
        >
          {scope === 'captured' &&
            !list.waiting &&
            'Capture more functions, or choose Every Function to review them before they are captured.'}
        </Empty>
      )}
    </div>
  );
}

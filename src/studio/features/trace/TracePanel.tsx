import { makeRoom } from '../../state/layout';
import './trace.css';
import { Activity, ChartLine, Circle, Download, Eraser, Sigma, Square } from 'lucide-react';
import { type ReactElement, type ReactNode, useEffect, useState } from 'react';
import { plural } from '../../../engine/words';
import { Pacer } from '../../../workspace/pacing';
import { Button, Empty, IconButton, SearchField, ToneIcon } from '../../ui/controls';
import { openMenu } from '../../ui/overlays';
import '../../state/views/live.css';
import { rootOf } from '../../../host/codec/exchange';
import { findCommand, runCommandOn } from '../../state/command';
import { useCatalog } from '../../state/connection';
import { tracedNumbers } from '../../state/traced';
import { downloadText } from '../../state/views/downloadText';
import { Source } from '../../state/views/Source';
import { ValueList } from '../../state/views/ValueList';
import { messageOf, notify } from '../../ui/notices';
import { csvLines, eventsOf, jsonLines, nameOf, type TraceLog, type TraceRow } from './log';
import { exportPerfetto } from './perfetto';
import { SummaryTable } from './SummaryTable';
import { clearTrace, startTrace, stopTrace, useTrace } from './store';
import { KINDS, TraceList } from './TraceList';

const IN_THE_ROW = ['kind', 'time', 'context', 'depth', 'name', 'sequence', 'file', 'line'];

function PlotButton({ row: { event, end } }: { row: TraceRow }): ReactNode {
  const names = [...tracedNumbers(event).keys(), ...(end ? tracedNumbers(end.event).keys() : [])];
  if (names.length === 0 || !findCommand('watch.plotTraced')) return null;
  const plot = (name: string): Promise<void> =>
    runCommandOn('watch.plotTraced', { name, events: eventsOf(useTrace.getState().log.rows) }).catch((error) =>
      notify({ tone: 'warning', text: messageOf(error) }),
    );
  const items = names.map((name) => ({ title: name, run: () => plot(name) }));
  return (
    <Button variant="quiet" icon={ChartLine} onClick={({ currentTarget }) => openMenu('Plot', currentTarget, [items])}>
      Plot
    </Button>
  );
}

function Details({ row }: { row: TraceRow }): ReactElement {
  const { event, end } = row;
  const shown = Object.entries('arguments' in event ? event.arguments : event).filter(
    ([key, value]) => value !== undefined && ('arguments' in event || !IN_THE_ROW.includes(key)),
  );
  const returned = end?.event.return ?? undefined;
  const { catalog } = useCatalog();
  const entry = catalog?.byName.get(nameOf(row));
  const payload = catalog?.database.tracePoints.find(({ name }) => name === nameOf(row))?.payload;
  const members = entry ? rootOf(entry) : payload === undefined ? [] : [{ name: 'payload', node: payload }];
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold no control
    <section className="trace-details" aria-label="Selected event" tabIndex={0}>
      <div className="row">
        <h3 className="code grow ellipsis">{nameOf(row) || KINDS[event.kind][0]}</h3>
        {'file' in event && <Source file={event.file} line={event.line} />}
        <PlotButton row={row} />
      </div>
      <ValueList members={members} values={Object.fromEntries(shown)} />
      {end && <h4 className="eyebrow">Returned</h4>}
      {end && (
        <ValueList
          members={members}
          values={{ ...(returned !== undefined && { return: returned }), ...end.event.out }}
        />
      )}
    </section>
  );
}

function Counts({ counts: { kept, droppedByTarget, droppedHere } }: Pick<TraceLog, 'counts'>): ReactElement {
  const [all, byTarget, here] = [droppedByTarget + droppedHere, droppedByTarget, droppedHere].map((count) =>
    count.toLocaleString('en'),
  );
  return (
    <span className="status-item hint trace-counts">
      {all !== '0' && <ToneIcon tone="warning" />}
      {plural(kept, 'event')}
      {all !== '0' && `, ${all} dropped (${byTarget} by the target, ${here} oldest here)`}
    </span>
  );
}

/** The first search of a full log spells out every row, so it goes in turns. Meanwhile the last rows stay. */
function useMatching(filter: string, kind: string): TraceRow[] {
  const { log, revision } = useTrace();
  const [found, setFound] = useState<{ log: TraceLog; rows: TraceRow[] }>();
  // biome-ignore lint/correctness/useExhaustiveDependencies: the log changes in place
  useEffect(() => {
    const stale = new AbortController();
    new Pacer(stale.signal).run(log.matching(filter, kind)).then(
      (rows) => setFound({ log, rows }),
      (error) => stale.signal.aborted || notify({ tone: 'error', text: messageOf(error) }),
    );
    return () => stale.abort();
  }, [log, revision, filter, kind]);
  return found?.log === log ? found.rows : log.rows;
}

export default function TracePanel(): ReactElement {
  const { log, status, problem } = useTrace();
  const [filter, setFilter] = useState('');
  const [kind, setKind] = useState('');
  const [isSummed, setSummed] = useState(false);
  const [selected, setSelected] = useState<TraceRow>();
  const rows = useMatching(filter, kind);
  useEffect(() => makeRoom(), []);

  const exports = [
    { title: 'CSV', run: () => downloadText('trace.csv', csvLines(rows), 'text/csv') },
    { title: 'JSON Lines', run: () => downloadText('trace.jsonl', jsonLines(rows), 'application/jsonl') },
    { title: 'Perfetto', run: () => exportPerfetto(eventsOf(rows)) },
  ];
  const clear = (): void => {
    clearTrace();
    setSelected(undefined);
  };
  return (
    <div className="fill">
      <div className="panel-tools live-tools">
        <Button
          icon={status === 'on' ? Square : Circle}
          aria-disabled={status === 'starting'}
          onClick={{ on: stopTrace, off: startTrace, starting: undefined }[status]}
        >
          {status === 'on' ? 'Stop' : 'Record'}
        </Button>
        <SearchField
          label="Find in the trace"
          title="Every word must match; -word leaves out"
          value={filter}
          onChange={setFilter}
        />
        <select
          className="input"
          aria-label="Kind of event"
          value={kind}
          onChange={(event) => setKind(event.target.value)}
        >
          <option value="">All kinds</option>
          {Object.entries(KINDS).map(([value, [title]]) => (
            <option key={value} value={value}>
              {title}
            </option>
          ))}
        </select>
        <span className="grow" />
        <Counts counts={log.counts} />
        <IconButton
          label="Summary by function"
          icon={Sigma}
          aria-pressed={isSummed}
          onClick={() => setSummed(!isSummed)}
        />
        <IconButton
          label="Export the trace"
          icon={Download}
          disabled={rows.length === 0}
          onClick={(event) => openMenu('Export', event.currentTarget, [exports])}
        />
        <IconButton label="Clear the trace" icon={Eraser} onClick={clear} />
      </div>
      {problem && (
        <p className="live-problem live-inset" role="alert">
          <ToneIcon tone="error" /> {problem}
        </p>
      )}
      {rows.length > 0 && isSummed ? (
        <SummaryTable rows={rows} />
      ) : rows.length > 0 ? (
        <div className="trace-body">
          <TraceList rows={rows} origin={log.rows[0].event.time} selected={selected} onSelect={setSelected} />
          {selected && <Details row={selected} />}
        </div>
      ) : (
        <Empty
          icon={Activity}
          title={log.rows.length > 0 ? 'No event matches' : status === 'on' ? 'Recording' : 'No trace yet'}
        >
          <p>
            {log.rows.length > 0
              ? 'Change the filter.'
              : `${status === 'on' ? 'You will' : 'Press Record to'} see messages, trace points and the calls of functions whose mode has a T.`}
          </p>
        </Empty>
      )}
    </div>
  );
}

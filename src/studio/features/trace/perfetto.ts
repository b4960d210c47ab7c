import type { TraceEvent } from '../../../host/trace/events';
import { PerfettoWriter } from '../../../host/trace/perfetto';
import { inSlot } from '../../state/slots';
import { downloadText } from '../../state/views/downloadText';

/** Counters begin and end this many microseconds beyond the events, so that a short trace has some too. */
const MARGIN = 1e6;

/** With a counter for each variable that was watched meanwhile. */
export async function exportPerfetto(events: TraceEvent[]): Promise<void> {
  const from = events.reduce((least, { time }) => Math.min(least, time), Infinity) - MARGIN;
  const to = events.reduce((most, { time }) => Math.max(most, time), 0) + MARGIN;
  const sources = await Promise.all(inSlot('watchedSamples').map((samples) => samples(from, to)));
  function* pieces(writer = new PerfettoWriter()): Generator<string> {
    for (const event of events) yield writer.event(event);
    for (const samples of sources) for (const sample of samples) yield writer.sample(sample);
    yield writer.end();
  }
  await downloadText('trace.json', pieces(), 'application/json');
}

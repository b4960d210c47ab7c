/** The numbers in a trace event that can be plotted, named as pragmas name them: `read.channel`, and `read()` for a result. */
import type { Json } from '../../host/core/json';
import type { TraceEvent } from '../../host/trace/events';

const MOST_NUMBERS = 64;

export function tracedNumbers(event: TraceEvent): Map<string, number> {
  const found = new Map<string, number>();
  function visit(path: string, value: Json | undefined, suffix = ''): void {
    if (typeof value === 'number' || typeof value === 'boolean') found.set(path + suffix, Number(value));
    if (typeof value !== 'object' || value === null) return;
    for (const [key, each] of Object.entries(value)) {
      if (found.size >= MOST_NUMBERS) return;
      visit(Array.isArray(value) ? `${path}[${key}]` : `${path}.${key}`, each, suffix);
    }
  }
  if ('arguments' in event) visit(event.name, event.arguments);
  if (event.kind === 'tracepoint') visit(`${event.name}.payload`, event.payload);
  if (event.kind === 'return') {
    visit(`${event.name}()`, event.return);
    visit(event.name, event.out, ' (out)');
  }
  return found;
}

import type { ReactElement } from 'react';
import { TraceSummary } from '../../../host/trace/summary';
import type { TraceRow } from './log';
import { spanText } from './TraceList';

const TIMES = { least: 'Least', mean: 'Mean', greatest: 'Greatest', total: 'Total' } as const;

export function SummaryTable({ rows }: { rows: readonly TraceRow[] }): ReactElement {
  const summary = new TraceSummary();
  for (const { event, end } of rows) for (const each of end ? [event, end.event] : [event]) summary.add(each);
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and holds no control
    <section className="trace-summary" aria-label="Summary by function" tabIndex={0}>
      <table>
        <thead className="eyebrow">
          <tr>
            {['Function', 'Calls', ...Object.values(TIMES)].map((title) => (
              <th key={title} scope="col">
                {title}
              </th>
            ))}
          </tr>
        </thead>
        <tbody className="code">
          {summary.functions.map((each) => (
            <tr key={each.name}>
              <th scope="row">{each.name}</th>
              <td>{each.calls.toLocaleString('en')}</td>
              {(Object.keys(TIMES) as (keyof typeof TIMES)[]).map((key) => (
                <td key={key}>{each.returned > 0 && spanText(Math.round(10 * (each[key] ?? 0)) / 10)}</td>
              ))}
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}

import type { ReactElement } from 'react';
import type { ByteMap, Stretch } from '../../../engine/inspect/types';
import { plural } from '../../../engine/words';
import type { Tone } from '../../ui/controls';
import { byteRows } from './byteRows';

const TONES: Tone[] = ['accent', 'teal', 'violet', 'success'];

function sizeText({ bits, bitField }: Stretch): string {
  return bitField || bits % 8 !== 0 ? plural(bits, 'bit') : plural(bits / 8, 'byte');
}

function offsetText({ offset, bitField }: Stretch): string {
  return `${Math.floor(offset / 8)}${bitField || offset % 8 !== 0 ? `:${offset % 8}` : ''}`;
}

export function ByteMapView({ map }: { map: ByteMap }): ReactElement {
  const { type, target, size, align, lanes } = map;
  const stretches = lanes.flatMap((lane) => lane.filter(({ name }) => name || lanes.length === 1));
  const members = stretches.filter(({ name }) => name);
  const toneOf = (stretch: Stretch): Tone =>
    stretch.name ? TONES[members.indexOf(stretch) % TONES.length] : 'neutral';
  // Bit-fields need a larger scale to be seen.
  const rowBytes = Math.min(size, stretches.some(({ bitField }) => bitField) ? 4 : 8);
  return (
    <div className="inspector-section">
      <h3 className="eyebrow ellipsis">Byte map of {type}</h3>
      <p className="hint">
        {plural(size, 'byte')}, aligned to {align}, on the {target} target.
      </p>
      <div className="byte-map" aria-hidden>
        {lanes.map((lane) => (
          <div key={lane[0]?.name} className="byte-lane">
            {byteRows(lane, rowBytes * 8).map(({ offset, pieces, repeats }) => (
              <div key={offset} className="byte-row" data-long={repeats > 1 || undefined}>
                <span className="byte-offset code">{offset / 8}</span>
                <div className="byte-cells">
                  {pieces.map(({ stretch, bits }) => (
                    <span
                      key={stretch.offset}
                      className="byte-cell code"
                      data-tone={toneOf(stretch)}
                      data-padding={!stretch.name || undefined}
                      style={{ width: `${(100 * bits) / (rowBytes * 8)}%` }}
                      title={`${stretch.name ?? 'padding'}: ${sizeText(stretch)}`}
                    >
                      {stretch.name}
                      {repeats > 1 && ' ⋯'}
                    </span>
                  ))}
                </div>
              </div>
            ))}
          </div>
        ))}
      </div>
      <table className="byte-table">
        <thead>
          <tr>
            <th scope="col">Offset</th>
            <th scope="col">Member</th>
            <th scope="col">Size</th>
          </tr>
        </thead>
        <tbody>
          {stretches.map((stretch) => (
            <tr key={`${stretch.offset} ${stretch.name}`}>
              <td className="code">{offsetText(stretch)}</td>
              <td>
                {stretch.name ? <code title={stretch.type}>{stretch.name}</code> : <i className="muted">padding</i>}
              </td>
              <td>{sizeText(stretch)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </div>
  );
}

import type { ReactElement } from 'react';
import type { Inspection, Property } from '../../../engine/inspect/types';
import { openAt } from '../../state/tabs';
import { Marks, NodeIcon } from '../../state/views/symbols';
import { ToneIcon } from '../../ui/controls';
import { Actions } from './Actions';
import { ByteMapView } from './ByteMapView';
import { ExchangeView } from './ExchangeView';

export default function Details({ inspection }: { inspection: Inspection }): ReactElement {
  const { kind, name, marks, code, documentation, summary, properties, exchange, byteMap } = inspection;
  const isWhole = exchange?.name === name;
  const declaration = (
    <>
      {code && <code className="inspector-code">{code}</code>}
      {documentation && <p className="inspector-documentation hint">{documentation}</p>}
    </>
  );
  const picture = exchange && <ExchangeView exchange={exchange} selected={inspection.id} titled={!isWhole} />;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold no control
    <section className="inspector" aria-label={`Inspector of ${name}`} tabIndex={0}>
      <div className="inspector-head">
        <div className="inspector-title">
          <NodeIcon kind={kind} />
          <h2>{name}</h2>
          <Marks marks={marks} />
        </div>
        {!isWhole && declaration}
        {summary && <p>{summary}</p>}
        <Actions />
      </div>
      {isWhole && picture}
      {isWhole && (code || documentation) && <div className="inspector-section">{declaration}</div>}
      {properties.length > 0 && <Properties properties={properties} />}
      {!isWhole && picture}
      {byteMap && <ByteMapView map={byteMap} />}
    </section>
  );
}

function Properties({ properties }: { properties: Property[] }): ReactElement {
  return (
    <div className="inspector-section">
      <h3 className="eyebrow">In force</h3>
      <dl className="properties">
        {properties.map(({ name, value, sources, byDefault, undecided }) => (
          <div key={name}>
            <dt className="muted">{name}</dt>
            <dd>
              <span className="property-value">
                {undecided && <ToneIcon tone="warning" />}
                {value}
              </span>
              {sources.map(({ text, span }) => (
                <button
                  key={`${span.file}:${span.start}`}
                  type="button"
                  className="link code"
                  title={`${span.file}:${span.line}`}
                  onClick={() => openAt(span)}
                >
                  {text}
                </button>
              ))}
              {byDefault && <span className="hint">By default. {byDefault}</span>}
            </dd>
          </div>
        ))}
      </dl>
    </div>
  );
}

import { MousePointerClick } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Property } from '../../../engine/inspect/types';
import { useDoubts } from '../../state/compile';
import { useInterfaces } from '../../state/interfaces';
import { nodeActions } from '../../state/slots';
import { openAt } from '../../state/tabs';
import { useQuery } from '../../state/useQuery';
import { CommandButton } from '../../state/views/CommandButton';
import { Marks, NodeIcon } from '../../state/views/symbols';
import { engine } from '../../state/worker';
import { Empty, ToneIcon } from '../../ui/controls';
import { ByteMapView } from './ByteMapView';
import { ExchangeView } from './ExchangeView';
import './inspector.css';

export default function Inspector(): ReactElement {
  const subject = useInterfaces((state) => state.subject);
  const inspection = useQuery(async () => subject && engine.inspect(subject.id), [subject?.id, useDoubts()]);
  if (!subject || !inspection) {
    return (
      <Empty icon={MousePointerClick} title={subject?.capturable ? subject.name : 'Nothing to inspect'}>
        <p>
          {subject?.capturable
            ? 'Capture takes every function of this header at once.'
            : 'Select an interface, a field or a type to see what is sent, and why.'}
        </p>
        <Actions />
      </Empty>
    );
  }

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

function Actions(): ReactElement {
  return (
    <div className="inspector-actions">
      {nodeActions()
        .flat()
        .map((command) => (
          <CommandButton key={command.id} command={command} />
        ))}
    </div>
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

import type { ReactElement } from 'react';
import type { Cargo, Exchange, Leg } from '../../../engine/inspect/types';
import { plural } from '../../../engine/words';
import { revealNode } from '../../state/interfaces';
import { ToneIcon } from '../../ui/controls';

/** A recursive type that branches has no bound worth printing. */
const UNBOUNDED = 2 ** 31;

/** A sequence diagram of one call: the user's line at the left, the owner's at the right, and what crosses. */
export function ExchangeView({
  exchange,
  selected,
  titled,
}: {
  exchange: Exchange;
  selected: string;
  titled: boolean;
}): ReactElement {
  const { name, toOwner, toUser, unsized } = exchange;
  const sharings = [toOwner, toUser].flatMap((leg) => leg?.cargo.flatMap(({ sharing }) => sharing ?? []) ?? []);
  const shared = [...new Map(sharings.map((sharing) => [sharing.usage + sharing.text, sharing])).values()];
  return (
    <div className="inspector-section">
      <h3 className="eyebrow ellipsis">{titled ? `What ${name} sends` : 'What is sent'}</h3>
      <div>
        <div className="exchange-ends" aria-hidden>
          <span>
            User <span className="muted">calls</span>
          </span>
          <span>
            Owner <span className="muted">implements</span>
          </span>
        </div>
        <div className="exchange">
          {toOwner && <LegView way="sent" title="To the owner" leg={toOwner} selected={selected} />}
          {toUser && <LegView way="returned" title="Back to the user" leg={toUser} selected={selected} />}
        </div>
      </div>
      {shared.length > 0 && (
        <dl className="exchange-objects" aria-label="Shared objects">
          {shared.map(({ text, usage }) => (
            <div key={`${usage} ${text}`}>
              <dt className="cargo-object" data-usage={usage}>
                {usage}
              </dt>
              <dd className="hint">{text}</dd>
            </div>
          ))}
        </dl>
      )}
      {shared.length > 0 && <p className="hint">The bytes count each object as if all of it had changed.</p>}
      {unsized && <p className="hint">{unsized}</p>}
    </div>
  );
}

function bytesText(bytes: number, changing: number): string {
  if (bytes + changing >= UNBOUNDED) return 'up to the largest payload';
  if (changing > 0) return `up to about ${plural(bytes + changing, 'byte')}`;
  return `${bytes > 1 ? 'at most ' : ''}${plural(bytes, 'byte')}`;
}

function LegView({
  way,
  title,
  leg,
  selected,
}: {
  way: string;
  title: string;
  leg: Leg;
  selected: string;
}): ReactElement {
  return (
    <section className="leg" data-way={way} aria-label={title}>
      <div className="leg-title">
        <strong>{title}</strong>
        {leg.bytes !== undefined && (
          <span title="The worst case on the wire, without the frame around it">
            {bytesText(leg.bytes, leg.changing)}
          </span>
        )}
      </div>
      <div className="leg-arrow" />
      {leg.cargo.length === 0 && <p className="hint leg-note">No data.</p>}
      {leg.cargo.map((cargo) => (
        <CargoRow key={cargo.id} cargo={cargo} current={cargo.id === selected} />
      ))}
      {leg.omitted > 0 && <p className="hint leg-note">And {plural(leg.omitted, 'more field')}.</p>}
    </section>
  );
}

function CargoRow({ cargo, current }: { cargo: Cargo; current: boolean }): ReactElement {
  const { id, name, depth, text, bytes, changing = 0, undecided, sharing } = cargo;
  return (
    <button
      type="button"
      className="cargo"
      aria-current={current}
      style={{ paddingLeft: 6 + depth * 10 }}
      onClick={() => revealNode(id)}
    >
      <span className="grow">
        <code>{name}</code> {undecided && <ToneIcon tone="warning" />} <span className="hint">{text}</span>
        {undecided && <span className="visually-hidden">, needs a decision</span>}
        {sharing && (
          <span className="cargo-object" data-usage={sharing.usage} title={sharing.text}>
            {sharing.usage}
          </span>
        )}
      </span>
      {bytes !== undefined && bytes + changing < UNBOUNDED && (
        <span className="cargo-bytes hint">{(bytes + changing).toLocaleString('en')}</span>
      )}
    </button>
  );
}

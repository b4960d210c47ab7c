/** What the User and Owner views share. */
import { type ReactElement, type ReactNode, useCallback, useDeferredValue, useMemo, useState } from 'react';
import type { Catalog, Entry } from '../../../host/core/catalog';
import { briefList, isRecord, type Result, type Values } from '../../../host/core/json';
import type { Member } from '../../../scl/language/payload';
import { sentence, useTarget } from '../../state/target';
import { clipped, ValueList } from '../../state/views/ValueList';
import { Badge, Callout, type Tone, ToneIcon } from '../../ui/controls';
import { forgetHandles } from './form/handles';

export interface ViewProps {
  catalog: Catalog;
  entry: Entry;
}

/** One call in a view's history. */
export interface Logged {
  id: number;
  summary: string;
  /** As in "12 ms". */
  status: string;
  tone: Tone;
  values?: Values;
  /** By field, the shared objects that last. */
  objects?: Values;
  problem?: string;
  /** The call went ahead, but some data did not travel. */
  warnings?: string[];
}

// They may mean nothing to the target that answers next.
useTarget.subscribe(({ status }) => status === 'connected' || forgetHandles());

const MOST_LOGGED = 100;
const KINDS = {
  command: 'one-way command',
  response: 'one-way response',
  'two-way': 'two-way message',
  broadcast: 'broadcast',
};
let lastId = 0;

export const nextId = (): number => ++lastId;

export const resultValues = ({ returns }: Entry, result: Result): Values => ({
  ...(returns !== undefined && { return: result.return }),
  // A union with no active member brings nothing back.
  ...Object.fromEntries(
    Object.entries(result.out).filter(([, value]) => !isRecord(value) || Object.keys(value).length > 0),
  ),
});

/** The newest first. */
export function useHistory<Item extends Logged>() {
  const [items, setItems] = useState<Item[]>([]);
  const add = useCallback((item: Item) => setItems((all) => [item, ...all].slice(0, MOST_LOGGED)), []);
  const amend = useCallback(
    (id: number, change: (item: Item) => Partial<Item>) =>
      setItems((all) => all.map((item) => (item.id === id ? { ...item, ...change(item) } : item))),
    [],
  );
  return { items, add, amend };
}

export function ViewHead({ entry, children }: { entry: Entry; children?: ReactNode }): ReactElement {
  const problem = useTarget((link) => link.problem);
  return (
    <>
      <div className="row live-head">
        <h2 className="code">{entry.name}</h2>
        <Badge>{entry.message ? KINDS[entry.message.kind] : entry.callee.kind}</Badge>
        <span className="grow" />
        {children}
      </div>
      {problem && <Callout tone="warning">{sentence(problem)}</Callout>}
    </>
  );
}

interface HistoryProps<Item> {
  items: Item[];
  /** The types of their values. */
  members: readonly Member[];
  empty: string;
  children?: ReactNode;
  actions?(item: Item): ReactNode;
}

function Entries<Item extends Logged>({ items, members, actions }: HistoryProps<Item>): ReactElement {
  return (
    <ol className="live-history" aria-label="History" aria-live="polite">
      {items.map((item) => (
        <li key={item.id}>
          <div className="row">
            <ToneIcon tone={item.tone} />
            <code className="grow ellipsis" title={clipped(item.summary)}>
              {clipped(item.summary, 300)}
            </code>
            <span className="hint">{item.status}</span>
            {actions?.(item)}
          </div>
          {item.problem && <p className="live-problem">{item.problem}</p>}
          {item.values && <ValueList members={members} values={item.values} />}
          {item.objects && <p className="hint">Lasts: {briefList(item.objects)}</p>}
          {item.warnings?.map((text) => (
            <Callout key={text} tone="warning">
              {text}
            </Callout>
          ))}
        </li>
      ))}
    </ol>
  );
}

export function History<Item extends Logged>(props: HistoryProps<Item>): ReactElement {
  const { items, empty, children } = props;
  // A hundred entries are too many to render in the task of the key that adds one.
  const deferred = useDeferredValue(props);
  const entries = useMemo(() => <Entries {...deferred} />, [deferred]);
  return (
    <>
      <div className="row">
        <h3 className="eyebrow grow">History</h3>
        {children}
      </div>
      {items.length === 0 && <p className="hint">{empty}</p>}
      {entries}
    </>
  );
}

import { Reply } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { type Entry, isPublished } from '../../../host/core/catalog';
import { hasCode, Refusal } from '../../../host/core/errors';
import { type Answer, briefList, type Handler, type Incoming, type Result, type Values } from '../../../host/core/json';
import type { Release, Target } from '../../../host/target';
import { Declined, liveTarget } from '../../state/connection';
import { showTab, useEditor } from '../../state/tabs';
import { sentence, useTarget } from '../../state/target';
import { ValueList } from '../../state/views/ValueList';
import { Button, Callout } from '../../ui/controls';
import { Checkbox } from '../../ui/fields';
import { messageOf, notify } from '../../ui/notices';
import { FormTable } from './form/FormTable';
import { noteHandles } from './form/handles';
import { answerForm, type Draft } from './form/model';
import { History, type Logged, nextId, resultValues, useHistory, ViewHead, type ViewProps } from './parts';

interface Pending {
  args: Values;
  call: Incoming;
  /** With no answer, the call fails. */
  settle(answer?: Answer): void;
}

/** Takes whichever role brings the calls here, and says which that is. */
async function register(target: Target, entry: Entry, handler: Handler): Promise<[Release, string]> {
  const { name, message, callee } = entry;
  if (isPublished(entry)) {
    const { signal } = new AbortController();
    const listener = (response: Values[string]) =>
      handler(entry.parameters.length > 0 ? { response } : {}, { name, objects: {}, signal, check() {} });
    return [await target.subscribe(name, listener), 'Subscribed.'];
  }
  try {
    if (message) return [await target.own(name, handler), 'This view is its owner.'];
    if (callee.kind === 'function' && callee.interception)
      return [await target.override(name, handler), "Overriding the target's function."];
  } catch (error) {
    if (hasCode(error, 'OWNED') && message)
      return [await target.override(name, handler), "Overriding the target's owner."];
    if (!hasCode(error, 'UNKNOWN') || message) throw error;
  }
  const when =
    callee.kind === 'callback' ? 'once it has been passed as host:0' : 'if the target was built with mode P for it';
  return [await target.own(name, handler), `Calls come here ${when}.`];
}

export function OwnerView({ catalog, entry }: ViewProps): ReactElement {
  const { name } = entry;
  const target = useTarget((live) => live.target);
  const [isOn, setOn] = useState(false);
  const [role, setRole] = useState<{ text: string; failed?: boolean }>();
  const [isStanding, setStanding] = useState(false);
  const [draft, setDraft] = useState<Draft>({});
  const [refusal, setRefusal] = useState<Refusal>();
  const [pending, setPending] = useState<Pending[]>([]);
  const { items, add } = useHistory<Logged>();
  const first: Pending | undefined = pending[0];
  const form = useMemo(() => answerForm(catalog, entry, draft, first?.args), [catalog, entry, draft, first]);
  const isAnswered = form.rows.length > 0 || !entry.message;

  function answer({ args, call, settle }: Pending): boolean {
    const { value } = answerForm(catalog, entry, draft, args);
    try {
      call.check(value);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      setRefusal(error);
      return false;
    }
    settle(value);
    return true;
  }

  const arrive: Handler = (args, call) =>
    new Promise((resolve, reject) => {
      const settle = (given?: Answer): void => {
        call.signal.removeEventListener('abort', lapse);
        setPending((all) => all.filter((other) => other !== arrival));
        const status = `${given ? '' : 'not answered, '}${new Date().toLocaleTimeString('en-GB')}`;
        const values = !isAnswered ? args : given && resultValues(entry, given as Result);
        add({
          id: nextId(),
          summary: `${name}(${briefList(args)})`,
          status,
          tone: given ? 'success' : 'error',
          values,
        });
        if (given) resolve(given);
        else reject(new Declined('UNKNOWN'));
      };
      const lapse = (): void => settle();
      const arrival = { args, call, settle };
      noteHandles(catalog, entry.parameters, args, name);
      if ((isStanding || !isAnswered) && answer(arrival)) return;
      call.signal.addEventListener('abort', lapse);
      setPending((all) => [...all, arrival]);
      const id = `Owner: ${name}`;
      const action = { title: 'Answer It', run: () => showTab(id) };
      if (useEditor.getState().active !== id)
        notify({ topic: id, text: `The target called ${name}, and is waiting.`, action });
    });

  const current = useRef({ arrive, entry, pending });
  current.current = { arrive, entry, pending };
  useEffect(() => {
    if (!isOn || !target) return undefined;
    let wanted = true;
    const registered = register(target, current.current.entry, (args, call) => current.current.arrive(args, call));
    registered.then(
      ([, text]) => wanted && setRole({ text }),
      (error) => {
        if (!wanted) return;
        setOn(false);
        setTimeout(() => setRole({ text: sentence(messageOf(error)), failed: true }));
      },
    );
    return () => {
      wanted = false;
      setRole(undefined);
      for (const { settle } of current.current.pending) settle();
      registered.then(([release]) => release()).catch(() => undefined);
    };
  }, [isOn, target]);

  async function toggle(on: boolean): Promise<void> {
    setOn(on);
    try {
      if (on && !(await liveTarget())) setOn(false);
    } catch (error) {
      setOn(false);
      setRole({ text: sentence(messageOf(error)), failed: true });
    }
  }

  return (
    <form
      className="live-view"
      onSubmit={(event) => {
        event.preventDefault();
        if (first) answer(first);
      }}
    >
      <ViewHead entry={entry}>
        <Checkbox label={isPublished(entry) ? 'Subscribe' : 'Take its calls'} checked={isOn} onChange={toggle} />
      </ViewHead>
      <div role="status">
        {first ? (
          <Callout tone="warning">
            The target is waiting for an answer{pending.length > 1 && `, with ${pending.length - 1} more behind it`}.
            <ValueList values={first.args} />
          </Callout>
        ) : (
          role && <Callout tone={role.failed ? 'error' : 'success'}>{role.text}</Callout>
        )}
      </div>
      {isAnswered && (
        <>
          <h3 className="eyebrow">Output Data</h3>
          {form.rows.length === 0 && <p className="hint">Nothing goes back.</p>}
          <FormTable
            label="Output Data"
            rows={form.rows}
            draft={draft}
            refusal={refusal}
            onChange={(next) => {
              setDraft(next);
              setRefusal(undefined);
            }}
          />
          <div className="row">
            <Checkbox
              label="Give this answer to every call"
              checked={isStanding}
              onChange={(on) => {
                setStanding(on);
                if (on) pending.every(answer);
              }}
            />
            <span className="grow" />
            <Button
              title="An override leaves the call to the target's own function; any other call fails"
              disabled={!first}
              onClick={() => first?.settle()}
            >
              Refuse
            </Button>
            <Button variant="primary" type="submit" icon={Reply} disabled={!first}>
              Answer
            </Button>
          </div>
        </>
      )}
      <History
        items={items}
        empty={
          isOn ? 'What the target sends appears here.' : 'Tick the box above, and what the target sends appears here.'
        }
      />
    </form>
  );
}

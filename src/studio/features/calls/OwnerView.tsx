import { Reply } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import type { Rule } from '../../../host/answers/rules';
import type { Standing } from '../../../host/answers/standing';
import { rootOf } from '../../../host/codec/exchange';
import { type Entry, isPublished } from '../../../host/core/catalog';
import { Refusal } from '../../../host/core/errors';
import { type Answer, briefList, type Handler, type Incoming, type Result, type Values } from '../../../host/core/json';
import type { Release, Target } from '../../../host/target';
import { modeOf } from '../../../im/options';
import { Declined, liveTarget } from '../../state/connection';
import { showTab, useEditor } from '../../state/tabs';
import { sentence, useTarget } from '../../state/target';
import { ValueList } from '../../state/views/ValueList';
import { useWorkspace } from '../../state/workspace';
import { Button, Callout, type Tone } from '../../ui/controls';
import { Checkbox } from '../../ui/fields';
import { messageOf, notify } from '../../ui/notices';
import { FormTable } from './form/FormTable';
import { noteHandles } from './form/handles';
import { answerForm, type Draft } from './form/model';
import { History, type Logged, nextId, resultValues, useHistory, ViewHead, type ViewProps } from './parts';
import { noteAnswer } from './repeat/journal';
import type { DescribedRule } from './rules';
import { StandingRules } from './StandingRules';

interface Pending {
  args: Values;
  call: Incoming;
  /** With no answer, the call fails. */
  settle(answer?: Answer): void;
}

interface Role {
  text: string;
  tone: Tone;
  hasOriginal?: boolean;
}

function roleOf(entry: Entry, { role }: Standing): Role {
  const success = (text: string): Role => ({ text, tone: 'success' });
  if (role === 'override')
    return {
      ...success(`Overriding the target's ${entry.message ? 'owner' : 'function'}.`),
      hasOriginal: !entry.message,
    };
  if (entry.message) return success('This view is its owner.');
  if (entry.callee.kind === 'callback') return success('Calls come here once it has been passed as host:0.');
  if (modeOf(entry, useWorkspace.getState().settings.im) === 'P') return success('Calls come here.');
  const text =
    'Calls come here only if the target was built with mode P for it. To fake it, tick Proxy and Intercept in the Intercept Module Wizard, and build the firmware again.';
  return { text, tone: 'warning' };
}

async function subscribe(target: Target, { name, parameters }: Entry, handler: Handler): Promise<Release> {
  const original = (): Promise<never> => Promise.reject(new Declined('UNKNOWN'));
  const call = { name, objects: {}, signal: new AbortController().signal, check() {}, original };
  return target.subscribe(name, (response) => handler(parameters.length > 0 ? { response } : {}, call));
}

export function OwnerView({ catalog, entry }: ViewProps): ReactElement {
  const { name } = entry;
  const target = useTarget((live) => live.target);
  const [isOn, setOn] = useState(false);
  const [role, setRole] = useState<Role>();
  const [rules, setRules] = useState<DescribedRule[]>([]);
  const [uses, setUses] = useState<ReadonlyMap<Rule, number>>(new Map());
  const standing = useRef<Promise<Standing>>(undefined);
  const [isForAll, setForAll] = useState(false);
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

  function log(args: Values, given?: Answer, afterOriginal = false): void {
    if (given) noteAnswer(entry, given, afterOriginal);
    const outcome = !given ? 'not answered, ' : given.pass ? 'the original ran, ' : '';
    const answered = given && !given.pass ? resultValues(entry, { out: {}, ...given } as Result) : undefined;
    add({
      id: nextId(),
      summary: `${name}(${briefList(args)})`,
      status: outcome + new Date().toLocaleTimeString('en-GB'),
      tone: given ? 'success' : 'error',
      values: isAnswered ? answered : args,
    });
  }

  const arrive: Handler = (args, call) =>
    new Promise((resolve, reject) => {
      const settle = (given?: Answer): void => {
        call.signal.removeEventListener('abort', lapse);
        setPending((all) => all.filter((other) => other !== arrival));
        log(args, given);
        if (given) resolve(given);
        else reject(new Declined('UNKNOWN'));
      };
      const lapse = (): void => settle();
      const arrival = { args, call, settle };
      noteHandles(catalog, entry.parameters, args, name);
      if ((isForAll || !isAnswered) && answer(arrival)) return;
      if (rules.length > 0 && role?.hasOriginal) return settle({ pass: true });
      call.signal.addEventListener('abort', lapse);
      setPending((all) => [...all, arrival]);
      const id = `Owner: ${name}`;
      const action = { title: 'Answer It', run: () => showTab(id) };
      if (useEditor.getState().active !== id)
        notify({ topic: id, text: `The target called ${name}, and is waiting.`, action });
    });

  const current = useRef({ arrive, entry, pending, rules, log });
  current.current = { arrive, entry, pending, rules, log };
  useEffect(() => {
    if (!isOn || !target) return undefined;
    let wanted = true;
    const { entry, rules } = current.current;
    const otherwise: Handler = (args, call) => current.current.arrive(args, call);
    const onUse = (rule: Rule, args: Values, given: Answer): void => {
      setUses((all) => new Map(all).set(rule, (all.get(rule) ?? 0) + 1));
      current.current.log(args, given, rule.change !== undefined);
    };
    setUses(new Map());
    standing.current = isPublished(entry)
      ? undefined
      : target.stand(
          entry.name,
          rules.map(({ rule }) => rule),
          { otherwise, onUse },
        );
    const registered: Promise<[Release, Role]> =
      standing.current?.then((taken) => [() => taken.release(), roleOf(entry, taken)]) ??
      subscribe(target, entry, otherwise).then((release) => [release, { text: 'Subscribed.', tone: 'success' }]);
    registered.then(
      ([, taken]) => wanted && setRole(taken),
      (error) => {
        if (!wanted) return;
        setOn(false);
        setTimeout(() => setRole({ text: sentence(messageOf(error)), tone: 'error' }));
      },
    );
    return () => {
      wanted = false;
      standing.current = undefined;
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
      setRole({ text: sentence(messageOf(error)), tone: 'error' });
    }
  }

  /** The target has the last word on a rule, so a new one starts the taking of calls. */
  async function changeRules(next: DescribedRule[]): Promise<void> {
    const list = next.map(({ rule }) => rule);
    if (standing.current) await (await standing.current).setRules(list);
    else if (next.length > rules.length) {
      const live = await liveTarget();
      if (!live) return;
      await live.checkRules(name, list);
      setOn(true);
    }
    setRules(next);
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
            <ValueList members={entry.parameters} values={first.args} />
          </Callout>
        ) : (
          role && <Callout tone={role.tone}>{role.text}</Callout>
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
              checked={isForAll}
              onChange={(on) => {
                setForAll(on);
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
          {!isPublished(entry) && (
            <StandingRules
              entry={entry}
              output={(args) => answerForm(catalog, entry, draft, args).value}
              rules={rules}
              uses={uses}
              onChange={changeRules}
            />
          )}
        </>
      )}
      <History
        members={rootOf(entry)}
        items={items}
        empty={
          isOn ? 'What the target sends appears here.' : 'Tick the box above, and what the target sends appears here.'
        }
      />
    </form>
  );
}

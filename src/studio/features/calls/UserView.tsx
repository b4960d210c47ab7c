import { Play, RefreshCw, Send, Square, Undo2 } from 'lucide-react';
import { type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import { rootOf } from '../../../host/codec/exchange';
import { Refusal } from '../../../host/core/errors';
import { briefList, type Values } from '../../../host/core/json';
import type { Release, Target } from '../../../host/target';
import type { CallStep } from '../../../python/history';
import { changedCopies, liveTarget } from '../../state/connection';
import { noteCalled, sentence, useTarget } from '../../state/target';
import { Button, IconButton } from '../../ui/controls';
import { Checkbox } from '../../ui/fields';
import { messageOf, notify } from '../../ui/notices';
import { FormTable } from './form/FormTable';
import { noteHandle, noteHandles } from './form/handles';
import { commandForm, type Draft } from './form/model';
import { Objects, objectsChanged } from './Objects';
import { History, type Logged, nextId, resultValues, useHistory, ViewHead, type ViewProps } from './parts';
import { noteStep } from './repeat/journal';
import { CopyButtons, SaveButtons } from './repeat/Repeat';

interface Called extends Logged {
  draft: Draft;
  retained?: string[];
}

export function UserView({ catalog, entry }: ViewProps): ReactElement {
  const { name, message } = entry;
  const [draft, setDraft] = useState<Draft>({});
  const [refusal, setRefusal] = useState<Refusal>();
  const [bypassOverride, setBypass] = useState(false);
  const [running, setRunning] = useState<AbortController>();
  const { items, add, amend } = useHistory<Called>();
  const form = useMemo(() => commandForm(catalog, entry, draft), [catalog, entry, draft]);
  const root = useRef<HTMLFormElement>(null);
  const latest = useRef(0);
  const bound = useRef<{ target?: Target; releases: Release[] }>({ releases: [] });

  useEffect(() => {
    root.current?.querySelector<HTMLElement>('td input:not([type=checkbox]), td select')?.focus();
    return () => {
      for (const release of bound.current.releases) void release();
    };
  }, []);
  useEffect(() => {
    if (running) return () => running.abort();
    // A long form pushes the result, or the field that was refused, out of view.
    root.current?.querySelector('[role=alert], .live-history > li')?.scrollIntoView({ block: 'nearest' });
    return undefined;
  }, [running]);

  const show = (id: number, values: Values): void => amend(id, (item) => ({ values: { ...item.values, ...values } }));

  /** The responses that `scl_msg_bind` gave a command are shown with the last one sent. */
  async function hearResponses(target: Target): Promise<void> {
    if (bound.current.target === target) return;
    const releases: Release[] = [];
    for (const response of message?.responses ?? [])
      releases.push(await target.subscribe(response, (payload) => show(latest.current, { [response]: payload ?? {} })));
    bound.current = { target, releases };
  }

  async function call(): Promise<void> {
    const id = nextId();
    const controller = new AbortController();
    const item = { id, draft, summary: `${name}(${briefList(form.value as Values)})` };
    setRefusal(undefined);
    setRunning(controller);
    let step: CallStep | undefined;
    try {
      const target = await liveTarget();
      if (!target) return;
      const dropped = target.check(name, form.value);
      latest.current = id;
      add({ ...item, status: 'waiting…', tone: 'accent' });
      await hearResponses(await target.connect(controller.signal));
      step = noteStep({ kind: 'call', catalog, entry, args: form.value, answers: [], bypassOverride });
      const started = performance.now();
      const result = await target.call(name, form.value, {
        signal: controller.signal,
        timeout: useTarget.getState().timeout,
        bypassOverride,
      });
      step.result = result;
      noteCalled();
      const status = `${(performance.now() - started).toFixed(1)} ms`;
      if (entry.returns !== undefined) noteHandle(catalog, entry.returns, result.return, `${name}()`);
      noteHandles(catalog, entry.parameters, result.out, name);
      const warnings = [...dropped, ...changedCopies(name)].map((each) => each.message);
      const tone = warnings.length > 0 ? 'warning' : 'success';
      amend(id, () => ({ status, tone, warnings, objects: result.objects, retained: target.retained(name) }));
      show(id, resultValues(entry, result));
    } catch (error) {
      const failure = { status: 'failed', tone: 'error', problem: sentence(messageOf(error)) } as const;
      if (step) step.error = error;
      if (error instanceof Refusal) setRefusal(error);
      if (latest.current === id) amend(id, () => failure);
      else if (!(error instanceof Refusal)) add({ ...item, ...failure });
    } finally {
      setRunning(undefined);
      objectsChanged();
    }
  }

  async function readAgain(id: number, field: string): Promise<void> {
    try {
      const value = await useTarget.getState().target?.fetch(name, field, { timeout: useTarget.getState().timeout });
      if (value === undefined) throw new Error('no target is connected');
      noteStep({ kind: 'fetch', catalog, entry, field, value });
      show(id, { [field]: value });
    } catch (error) {
      notify({ tone: 'error', text: `${field} was not read: ${messageOf(error)}` });
    }
  }

  const responses = (message?.responses ?? []).flatMap(
    (response) => catalog.byName.get(response)?.parameters.map(({ node }) => ({ name: response, node })) ?? [],
  );
  const edit = (next: Draft): void => {
    setDraft(next);
    setRefusal(undefined);
  };
  const actions = (item: Called): ReactElement => (
    <>
      {item === items[0] &&
        item.retained?.map((field) => (
          <Button key={field} variant="quiet" icon={RefreshCw} onClick={() => readAgain(item.id, field)}>
            Read {field} again
          </Button>
        ))}
      <IconButton label="Use these arguments" icon={Undo2} onClick={() => edit(item.draft)} />
    </>
  );

  return (
    <form
      ref={root}
      className="live-view"
      onSubmit={(event) => {
        event.preventDefault();
        if (!running) void call();
      }}
    >
      <ViewHead entry={entry}>
        <CopyButtons catalog={catalog} entry={entry} args={form.value} />
        {running && (
          <Button icon={Square} onClick={() => running.abort()}>
            Cancel
          </Button>
        )}
        <Button variant="primary" type="submit" icon={message ? Send : Play} aria-disabled={running !== undefined}>
          {message ? 'Send' : 'Call'}
        </Button>
      </ViewHead>
      {form.rows.length === 0 && <p className="hint">It takes no arguments.</p>}
      <FormTable label="Arguments" rows={form.rows} draft={draft} refusal={refusal} onChange={edit} />
      {(message?.kind === 'command' || message?.kind === 'two-way') && (
        <Checkbox label="Pass over an override" checked={bypassOverride} onChange={setBypass} />
      )}
      {catalog.shares(entry) && <Objects catalog={catalog} />}
      <History
        items={items}
        members={[...rootOf(entry), ...responses]}
        actions={actions}
        empty={`${message ? 'Send' : 'Call'} connects if it has to. Results appear here.`}
      >
        <SaveButtons />
      </History>
    </form>
  );
}

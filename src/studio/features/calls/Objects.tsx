/** The shared objects on the target: the same in every User view. */
import { Pencil, Plus, RefreshCw, Trash2 } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useId, useMemo, useState } from 'react';
import { create } from 'zustand';
import type { Catalog } from '../../../host/core/catalog';
import { Refusal } from '../../../host/core/errors';
import type { Json } from '../../../host/core/json';
import type { WaitOptions } from '../../../host/link/waiting';
import { type ListedObject, type SharedObjects, typesOf } from '../../../host/sharing/objects';
import { liveTarget } from '../../state/connection';
import { sentence, useTarget } from '../../state/target';
import { ValueList } from '../../state/views/ValueList';
import { Button, IconButton, ToneIcon } from '../../ui/controls';
import { messageOf } from '../../ui/notices';
import { confirm } from '../../ui/prompts';
import { FormTable } from './form/FormTable';
import { type Draft, objectForm } from './form/model';
import { noteStep } from './repeat/journal';

type Work = (objects: SharedObjects, options: WaitOptions) => Promise<unknown>;

const useRevision = create(() => 0);

/** Any call may have made, changed or ended some. */
export const objectsChanged = (): void => useRevision.setState((revision) => revision + 1, true);

/** The view's own form would take Enter as a call. */
const onEnter = (run: () => unknown) => (event: KeyboardEvent) => {
  if (event.key !== 'Enter' || !(event.target instanceof HTMLInputElement)) return;
  event.preventDefault();
  void run();
};

function ObjectRow(props: {
  catalog: Catalog;
  object: ListedObject;
  attempt(work: Work): Promise<void>;
}): ReactElement {
  const { catalog, object, attempt } = props;
  const { name, type, pointer } = object;
  const [held, setHeld] = useState<{ value: Json; time: string }>();
  const [draft, setDraft] = useState<Draft>();
  const [refusal, setRefusal] = useState<Refusal>();
  const form = draft && objectForm(catalog, object, draft, held?.value);

  const read: Work = async (objects, options) => {
    const value = await objects.read(name, options);
    noteStep({ kind: 'read', catalog, name, pointer, value });
    setHeld({ value, time: new Date().toLocaleTimeString('en-GB') });
  };
  const release: Work = async (objects, options) => {
    await objects.release(name, options);
    noteStep({ kind: 'release', catalog, name });
  };
  const edit = (next?: Draft): void => {
    setDraft(next);
    setRefusal(undefined);
  };
  const change: Work = (objects, options) => read(objects, options).then(() => edit({}));
  const write: Work = async (objects, options) => {
    try {
      await objects.write(name, form?.value, options);
    } catch (error) {
      if (error instanceof Refusal) return setRefusal(error);
      throw error;
    }
    noteStep({ kind: 'write', catalog, name, pointer, value: form?.value });
    edit();
    await read(objects, options);
  };

  return (
    <li aria-label={name} onKeyDown={onEnter(() => attempt(write))}>
      <div className="row">
        <code className="grow ellipsis">
          {name} <span className="muted">{type}</span>
        </code>
        {held && <span className="hint">read at {held.time}</span>}
        <IconButton label={`Read ${name}`} icon={RefreshCw} onClick={() => attempt(read)} />
        <IconButton label={`Change ${name}`} icon={Pencil} onClick={() => attempt(change)} />
        <IconButton label={`Release ${name}`} icon={Trash2} onClick={() => attempt(release)} />
      </div>
      {form ? (
        <>
          <FormTable label={`Value of ${name}`} rows={form.rows} draft={draft} refusal={refusal} onChange={edit} />
          <div className="row">
            <span className="grow" />
            <Button onClick={() => edit()}>Cancel</Button>
            <Button onClick={() => attempt(write)}>Write</Button>
          </div>
        </>
      ) : (
        held && <ValueList members={[{ name, node: pointer.element }]} values={{ [name]: held.value }} />
      )}
    </li>
  );
}

export function Objects({ catalog }: { catalog: Catalog }): ReactElement {
  useRevision();
  const listed = useTarget((live) => live.target)?.objects.list() ?? [];
  const types = useMemo(() => typesOf(catalog), [catalog]);
  const [[name, type], setNew] = useState(['', '']);
  const [problem, setProblem] = useState<string>();
  const typesId = useId();

  async function attempt(work: Work): Promise<void> {
    setProblem(undefined);
    try {
      const target = await liveTarget();
      if (target) await work(target.objects, { timeout: useTarget.getState().timeout });
    } catch (error) {
      setProblem(error instanceof Refusal ? error.message : sentence(messageOf(error)));
    }
    objectsChanged();
  }

  const make = (): Promise<void> =>
    attempt(async (objects, options) => {
      await objects.create(name.trim(), type, options);
      noteStep({ kind: 'create', catalog, name: name.trim(), type });
      setNew(['', type]);
    });

  async function releaseAll(): Promise<void> {
    const body = 'This also ends those that other hosts left. The target’s code must not use any of them again.';
    if (await confirm({ title: 'Release every shared object?', body, action: 'Release All' }))
      await attempt(async (objects, options) => {
        await objects.releaseAll(options);
        noteStep({ kind: 'releaseAll', catalog });
      });
  }

  const input = { className: 'input code', spellCheck: false, autoComplete: 'off', onKeyDown: onEnter(make) };
  return (
    <details className="live-objects">
      <summary className="eyebrow">Objects on the target ({listed.length})</summary>
      <div className="row">
        <input
          {...input}
          aria-label="Name of a new object"
          placeholder="name"
          value={name}
          onChange={(event) => setNew([event.target.value, type])}
        />
        <input
          {...input}
          aria-label="Type of a new object"
          placeholder={`type, as in ${types[0]} or ${types.at(-1)}[8]`}
          list={typesId}
          value={type}
          onChange={(event) => setNew([name, event.target.value])}
        />
        <datalist id={typesId}>
          {types.map((each) => (
            <option key={each} value={each} />
          ))}
        </datalist>
        <Button icon={Plus} disabled={!name.trim() || !type.trim()} onClick={make}>
          Create
        </Button>
        <Button variant="quiet" onClick={releaseAll}>
          Release All…
        </Button>
      </div>
      {problem && (
        <p className="live-problem" role="alert">
          <ToneIcon tone="error" /> {problem}
        </p>
      )}
      <ul aria-label="Objects">
        {listed.map((object) => (
          <ObjectRow key={object.name} catalog={catalog} object={object} attempt={attempt} />
        ))}
      </ul>
    </details>
  );
}

import '../../state/views/live.css';
import './watch.css';
import './sampling';
import { Eye, Plus } from 'lucide-react';
import { type FormEvent, lazy, type ReactElement, type ReactNode, Suspense, useEffect, useId, useState } from 'react';
import type { Catalog } from '../../../host/core/catalog';
import { PERIODS } from '../../../host/variables/watching';
import { liveTarget, useCatalog } from '../../state/connection';
import { makeRoom } from '../../state/layout';
import { useTarget } from '../../state/target';
import { CaptureVariables } from '../../state/views/CaptureVariables';
import { Button, Callout, Empty, IconButton, ToneIcon } from '../../ui/controls';
import { messageOf, notify } from '../../ui/notices';
import { addPath, changeList, seriesOf, useWatchList } from './list';
import { Counts, PlotTools, TriggerBar } from './PlotTools';
import { completions } from './paths';
import { usePlot } from './store';
import { WatchTable } from './WatchTable';

const Plot = lazy(() => import('./Plot'));

const ROOM = 0.42;
const HOW_TO_CAPTURE =
  'Select a variable under Type Info and press Alt+C. Then generate the IM, and rebuild the target.';

interface FieldProps {
  onRefusal(text?: string): void;
}

function AddField({ catalog, onRefusal }: FieldProps & { catalog?: Catalog }): ReactElement {
  const [text, setText] = useState('');
  const id = useId();

  function add(event: FormEvent): void {
    event.preventDefault();
    if (text.trim() === '') return;
    try {
      if (!catalog) throw new Error('The headers have errors: mend those in Problems first.');
      addPath(catalog.variables, text);
      setText('');
      onRefusal();
    } catch (error) {
      const message = messageOf(error);
      onRefusal(message.endsWith('has captured.') ? `${message} ${HOW_TO_CAPTURE}` : message);
    }
  }

  return (
    <form className="watch-add" onSubmit={add}>
      <input
        className="input code"
        aria-label="Variable to watch"
        placeholder="Add a variable, or a.member[2]"
        list={id}
        spellCheck={false}
        autoComplete="off"
        value={text}
        onChange={(event) => {
          setText(event.target.value);
          onRefusal();
        }}
      />
      <datalist id={id}>
        {catalog && completions(catalog, text).map((path) => <option key={path} value={path} />)}
      </datalist>
      <IconButton label="Add to the list" icon={Plus} type="submit" />
    </form>
  );
}

function PeriodField({ onRefusal }: FieldProps): ReactElement {
  const { period } = useWatchList();
  const [draft, setDraft] = useState<string>();

  function commit(): void {
    if (draft === undefined) return;
    const { least, most } = PERIODS;
    const wanted = Number(draft);
    const isValid = wanted >= least && wanted <= most;
    if (isValid) changeList({ period: wanted });
    onRefusal(isValid ? undefined : `The period takes ${least} to ${most.toLocaleString('en')} ms, not '${draft}'.`);
    setDraft(undefined);
  }

  return (
    <label className="watch-period">
      Period
      <input
        className="input code"
        inputMode="decimal"
        value={draft ?? period}
        onChange={(event) => setDraft(event.target.value)}
        onBlur={commit}
        onKeyDown={({ key }) => (key === 'Enter' ? commit() : key === 'Escape' && setDraft(undefined))}
      />
      ms
    </label>
  );
}

function Connection(): ReactNode {
  const hasTarget = useTarget(({ target }) => target !== undefined);
  const isConnected = useTarget(({ status }) => status === 'connected');
  const connect = () => liveTarget().catch((error) => notify({ tone: 'error', text: messageOf(error) }));
  if (!hasTarget) return <Button onClick={connect}>Connect to Watch</Button>;
  return !isConnected && <span className="hint ellipsis">Waiting for the target</span>;
}

function Notices({ refusal }: { refusal?: string }): ReactElement {
  const { refused, ...warnings } = usePlot(({ notices }) => notices);
  return (
    <>
      {(refusal ?? refused) && (
        <p className="live-problem live-inset" role="alert">
          <ToneIcon tone="error" /> {refusal ?? refused}
        </p>
      )}
      <div className="watch-warnings" role="status">
        {Object.entries(warnings).map(
          ([kind, text]) =>
            text && (
              <Callout key={kind} tone="warning">
                {text}
              </Callout>
            ),
        )}
      </div>
    </>
  );
}

export default function WatchPanel(): ReactElement {
  const { catalog } = useCatalog();
  const list = useWatchList();
  const [refusal, setRefusal] = useState<string>();
  const names = seriesOf(list);
  const isEmpty = list.paths.length + list.traced.length === 0;
  useEffect(() => makeRoom(ROOM), []);

  return (
    <div className="fill">
      <div className="panel-tools live-tools">
        <AddField catalog={catalog} onRefusal={setRefusal} />
        <PeriodField onRefusal={setRefusal} />
        {!isEmpty && <Connection />}
        <span className="grow" />
        {list.plotted.length > 0 && <Counts />}
        {names.length > 0 && <PlotTools names={names} />}
      </div>
      <Notices refusal={refusal} />
      {isEmpty ? (
        <Empty icon={Eye} title="Nothing is watched yet">
          <p>
            {catalog?.database.variables.length
              ? 'Type a variable’s name above, or select one in the tree and press W.'
              : `No variable is captured. ${HOW_TO_CAPTURE}`}
          </p>
          <CaptureVariables />
        </Empty>
      ) : (
        <div className="watch-body">
          <WatchTable variables={catalog?.variables} />
          <div className="fill">
            <TriggerBar names={names} />
            {names.length > 0 ? (
              <Suspense>
                <Plot names={names} />
              </Suspense>
            ) : (
              <Empty title="Nothing is plotted">
                <p>Tick a number in the table. A struct or an array opens to its parts.</p>
              </Empty>
            )}
          </div>
        </div>
      )}
    </div>
  );
}

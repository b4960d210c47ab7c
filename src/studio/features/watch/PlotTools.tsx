import { Crosshair, Download, Eraser, Pause, Play, Scaling, ZoomIn, ZoomOut } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import { plural } from '../../../engine/words';
import { downloadText } from '../../state/views/downloadText';
import { Button, IconButton, ToneIcon } from '../../ui/controls';
import { Select } from '../../ui/fields';
import { openMenu } from '../../ui/overlays';
import { csvLines } from './csv';
import { clearPlot, setTrigger, togglePause, usePlot, viewOf, zoom } from './store';

const EDGES = [
  ['rising', 'rises to'],
  ['falling', 'falls to'],
  ['either', 'crosses'],
] as const;

export function Counts(): ReactElement {
  const received = usePlot(({ recording }) => recording.received);
  const lost = usePlot(({ recording }) => recording.lost);
  return (
    <span className="status-item hint watch-counts">
      {lost > 0 && <ToneIcon tone="warning" />}
      {plural(received, 'sample')}, {lost > 0 ? lost.toLocaleString('en') : 'none'} lost
    </span>
  );
}

function exportCsv(onlyInView: boolean): Promise<void> {
  const state = usePlot.getState();
  const { shown, from, to } = viewOf(state);
  const still = state.held ? shown : shown.copy();
  return downloadText('watch.csv', onlyInView ? csvLines(still, from, to) : csvLines(still), 'text/csv');
}

export function PlotTools({ names }: { names: string[] }): ReactElement {
  const isPaused = usePlot(({ held }) => held !== undefined);
  const hasTrigger = usePlot(({ trigger }) => trigger !== undefined);
  const hasOwnScales = usePlot((state) => state.hasOwnScales);
  const exports = [
    { title: 'All Samples, as CSV', run: () => exportCsv(false) },
    { title: 'Those in View, as CSV', run: () => exportCsv(true) },
  ];
  return (
    <div className="watch-buttons">
      <Button className="watch-pause" icon={isPaused ? Play : Pause} onClick={togglePause}>
        {isPaused ? 'Resume' : 'Pause'}
      </Button>
      <IconButton label="Zoom in" icon={ZoomIn} onClick={() => zoom(1 / 2)} />
      <IconButton label="Zoom out" icon={ZoomOut} onClick={() => zoom(2)} />
      <IconButton
        label="A scale for each line"
        icon={Scaling}
        aria-pressed={hasOwnScales}
        onClick={() => usePlot.setState({ hasOwnScales: !hasOwnScales })}
      />
      <IconButton
        label="Trigger"
        icon={Crosshair}
        aria-pressed={hasTrigger}
        onClick={() => setTrigger(hasTrigger ? undefined : { name: names[0], edge: 'rising', level: Number.NaN })}
      />
      <IconButton
        label="Export the samples"
        icon={Download}
        onClick={(event) => openMenu('Export', event.currentTarget, [exports])}
      />
      <IconButton label="Clear the plot" icon={Eraser} onClick={clearPlot} />
    </div>
  );
}

function TriggerStatus({ hasLevel }: { hasLevel: boolean }): ReactNode {
  const at = usePlot(({ triggeredAt }) => triggeredAt);
  const isPaused = usePlot(({ held }) => held !== undefined);
  if (!hasLevel) return 'Type a number.';
  const next = isPaused ? 'Resume arms it again.' : at === undefined ? 'Armed.' : 'Recording what follows…';
  return at === undefined ? next : `Triggered at ${(at / 1e6).toFixed(6)} s. ${next}`;
}

export function TriggerBar({ names }: { names: string[] }): ReactNode {
  const trigger = usePlot((state) => state.trigger);
  const [typed, setTyped] = useState('');
  if (!trigger) {
    if (typed) setTyped('');
    return null;
  }
  const hasLevel = Number.isFinite(trigger.level);
  return (
    <div className="watch-trigger">
      Pause when
      <Select
        bare
        label="Trigger on"
        value={trigger.name}
        options={names.map((name) => [name, name])}
        onChange={(name) => setTrigger({ ...trigger, name })}
      />
      <Select
        bare
        label="Edge"
        value={trigger.edge}
        options={EDGES}
        onChange={(edge) => setTrigger({ ...trigger, edge })}
      />
      <input
        className="input code"
        aria-label="Threshold"
        aria-invalid={(typed !== '' && !hasLevel) || undefined}
        value={typed}
        onChange={({ target: { value } }) => {
          setTyped(value);
          setTrigger({
            ...trigger,
            level: value.trim() && Number.isFinite(Number(value)) ? Number(value) : Number.NaN,
          });
        }}
      />
      <output className="hint ellipsis">
        <TriggerStatus hasLevel={hasLevel} />
      </output>
    </div>
  );
}

import { GraduationCap, LocateFixed } from 'lucide-react';
import type { ReactElement, ReactNode } from 'react';
import { keysOf } from '../../state/command';
import { revealNode } from '../../state/interfaces';
import { openSample } from '../../state/open';
import { useQuery } from '../../state/useQuery';
import { Checklist } from '../../state/views/Checklist';
import { CommandButton } from '../../state/views/CommandButton';
import { engine } from '../../state/worker';
import { Button, Callout, Empty } from '../../ui/controls';
import { Keys } from '../../ui/Keys';
import './exercises.css';
import { EXERCISES } from './steps';

function formatted(step: string): ReactNode[] {
  return step.split(/(`[^`]+`|\*[^*]+\*|\{[^}]+\})/).map((piece) => {
    const inner = piece.slice(1, -1);
    if (piece.startsWith('`')) return <code key={piece}>{inner}</code>;
    if (piece.startsWith('*')) return <strong key={piece}>{inner}</strong>;
    return piece.startsWith('{') ? <Keys key={piece} keys={keysOf(inner)} /> : piece;
  });
}

/** A checklist that ticks itself off from the compiled model, however each task was done. */
export default function Exercises(): ReactElement {
  const states = useQuery(() => engine.exercises(), []);
  if (!states) return <Empty title="Compiling…" />;
  if (Object.values(states).every(({ node }) => !node)) {
    return (
      <Empty icon={GraduationCap} title="The exercises use the sample">
        <p>This workspace stays as it is.</p>
        <Button onClick={() => openSample()}>Open the sample</Button>
      </Empty>
    );
  }

  const solved = EXERCISES.filter(({ id }) => states[id].solved).length;
  const tasks = EXERCISES.map(({ id, title, why, steps }) => {
    const { solved: done, node } = states[id];
    const body = (
      <>
        <p className="muted">{why}</p>
        <ol>
          {steps.map((step) => (
            <li key={step}>{formatted(step)}</li>
          ))}
        </ol>
        {node ? (
          <Button icon={LocateFixed} onClick={() => revealNode(node, { focus: true })}>
            Show me where
          </Button>
        ) : (
          <Callout tone="warning">
            Its function is no longer in the workspace. Restoring the sample brings it back.
          </Callout>
        )}
      </>
    );
    return { title, done, body };
  });
  return (
    <div className="checklist-panel">
      <label className="exercises-progress">
        <span role="status">
          {solved} of {EXERCISES.length} done
        </span>
        <progress value={solved} max={EXERCISES.length} />
      </label>
      <Checklist label="Exercises" tasks={tasks} />
      {solved === EXERCISES.length && (
        <div className="exercises-end">
          <Callout tone="success">
            All seven are done. What is left is to generate the code that makes these calls.
          </Callout>
          <CommandButton command="build.generate" />
        </div>
      )}
    </div>
  );
}

import { Package, Play } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import { SAMPLE_PROJECT } from '../../../board/survey/board';
import type { BoardState } from '../../../engine/board';
import { plural } from '../../../engine/words';
import { runCommand, runCommandOn } from '../../state/command';
import { useCompile } from '../../state/compile';
import { useCatalog } from '../../state/connection';
import { showPanel } from '../../state/layout';
import { sentence, useTarget } from '../../state/target';
import { useQuery } from '../../state/useQuery';
import { CaptureVariables } from '../../state/views/CaptureVariables';
import { Checklist, type Task } from '../../state/views/Checklist';
import { CommandButton } from '../../state/views/CommandButton';
import { CopyLine } from '../../state/views/CopyLine';
import { engine } from '../../state/worker';
import { SAMPLE_ID, useWorkspace } from '../../state/workspace';
import { Button, Callout, Empty, SearchField } from '../../ui/controls';
import './first-call.css';

const MOST_LISTED = 12;

function Opening({ isOpen, errors }: { isOpen: boolean; errors: number }): ReactNode {
  const hasHeaders = useWorkspace(({ topLevel }) => topLevel.length > 0);
  if (isOpen && !hasHeaders) {
    return (
      <>
        <p>Say which headers have the functions that you want.</p>
        <CommandButton command="files.chooseHeaders" variant="primary" />
        <CommandButton command="files.declareFunctions" />
      </>
    );
  }
  if (isOpen && errors > 0) {
    return (
      <>
        <p>The headers have {plural(errors, 'error')}. Problems says how to mend each.</p>
        <Button variant="primary" onClick={() => showPanel('bottom', 'problems', { focus: true })}>
          Show Problems
        </Button>
      </>
    );
  }
  return (
    <>
      <p>Drop a firmware project’s folder on this window. Its build file gives the target and the flags.</p>
      <CommandButton command="workspace.openProject" />
      <CommandButton command="workspace.openSampleProject" />
    </>
  );
}

function Connecting({ board }: { board: BoardState }): ReactNode {
  const { status, problem } = useTarget();
  const isSample = useWorkspace(({ files }) => files.has(`${board.root}/${SAMPLE_PROJECT}.ld`));
  const isRtt = useWorkspace(({ settings }) => settings.im.link === 'rtt');
  return (
    <>
      {isSample ? (
        <>
          <p>This command is the board. It builds the folder whenever that changes, and serves the Studio too.</p>
          <CopyLine text="scl sample" />
        </>
      ) : (
        <p>Build the firmware and flash it, as you always do.</p>
      )}
      {status === 'closed' ? (
        <Button variant="primary" onClick={() => runCommand('live.connect')}>
          Connect to the Board
        </Button>
      ) : (
        <Callout tone="warning">
          {problem ? sentence(problem) : 'Waiting for an answer.'}{' '}
          {status !== 'mismatch' && 'It connects once the new firmware runs and reaches its two lines.'}
        </Callout>
      )}
      {isRtt && !isSample && <CommandButton command="live.probe" />}
    </>
  );
}

function Calling(): ReactNode {
  const [filter, setFilter] = useState('');
  const all = (useCatalog().catalog?.database.functions ?? []).filter(({ callee }) => callee.kind === 'function');
  const names = all.map(({ name }) => name).filter((name) => name.toLowerCase().includes(filter.toLowerCase()));
  return (
    <>
      <p>Choose a function, fill in its arguments and press Enter. In the tree, U does the same.</p>
      {all.length > MOST_LISTED && <SearchField label="Find a function" value={filter} onChange={setFilter} />}
      <div className="first-call-functions">
        {names.slice(0, MOST_LISTED).map((name) => (
          <Button key={name} variant="quiet" icon={Play} onClick={() => runCommandOn('live.user', name)}>
            <code className="ellipsis">{name}</code>
          </Button>
        ))}
      </div>
    </>
  );
}

/** A checklist that ticks itself off, however each step was done. */
export default function FirstCall(): ReactElement {
  const board = useQuery(() => engine.board(), []);
  const summary = useCompile((state) => state.summary);
  const undecided = useCompile(({ decisions }) => decisions?.items.length ?? 0);
  const isOpen = useWorkspace(({ id, files }) => id !== SAMPLE_ID && files.size > 0);
  const hasHeaders = useWorkspace(({ topLevel }) => topLevel.length > 0);
  const isConnected = useTarget(({ status }) => status === 'connected');
  const hasCalled = useTarget((state) => state.hasCalled);
  if (!board || !summary) return <Empty title="Compiling…" />;

  const isReady = isOpen && hasHeaders && summary.errors === 0;
  const tasks: Task[] = [
    { title: 'Open a project', done: isReady, body: <Opening isOpen={isOpen} errors={summary.errors} /> },
    {
      title: 'Capture its functions',
      done: isOpen && summary.interfaces > 0,
      body: (
        <>
          <p>The sources show what each pointer carries. Your headers stay as they are.</p>
          <CommandButton command="suggest.acceptAll" variant="primary" />
          <Button onClick={() => runCommand('suggest.workspace')}>Review Them First</Button>
          <p className="hint">For only a few, select each under Type Info and press Alt+C.</p>
          <p className="hint">
            For those that are in no header,{' '}
            <button type="button" className="link" onClick={() => runCommand('files.declareFunctions')}>
              declare the sources’ functions
            </button>
            .
          </p>
        </>
      ),
    },
    {
      title: 'Put it on the board',
      done: isOpen && (board.isStarted || isConnected),
      body: (
        <>
          <CaptureVariables />
          <p>The Board page has the link, what it costs in memory, and the lines that the project needs.</p>
          <Button variant="primary" icon={Package} onClick={() => runCommand('build.generate')}>
            Open the Board Page
          </Button>
          {undecided > 0 && (
            <button type="button" className="link" onClick={() => runCommand('suggest.workspace')}>
              {plural(undecided, 'field')} still to decide
            </button>
          )}
        </>
      ),
    },
    { title: 'Connect', done: isOpen && isConnected, body: <Connecting board={board} /> },
    { title: 'Call a function', done: hasCalled === true, body: <Calling /> },
  ];
  return (
    <div className="checklist-panel">
      <Checklist label="Steps to the first call" tasks={tasks} />
      {tasks.every(({ done }) => done) && (
        <Callout tone="success">
          The board answers. For another call, select a function in the tree and press U.
        </Callout>
      )}
    </div>
  );
}

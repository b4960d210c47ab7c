import { type ReactElement, useState } from 'react';
import { type Board, RTT_PORT } from '../../../board/survey/board';
import type { Device } from '../../state/connection';
import { CopyLine } from '../../state/views/CopyLine';
import { Button, Callout } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import { RadioGroup } from '../../ui/fields';
import type { DialogProps } from '../../ui/overlays';

export interface ProbeProps {
  board: Board;
  findBridge(): Promise<Device | undefined>;
}

let last = 'OpenOCD';

/** RTT needs two programs beside the page: the probe's server, and the bridge from its TCP port. */
export function ProbeDialog({ board, findBridge, onClose }: ProbeProps & DialogProps<Device>): ReactElement {
  const [name, setName] = useState(last);
  const [isUnbridged, setUnbridged] = useState(false);
  const { commands, note } = board.probeServers.find((each) => each.name === name) ?? board.probeServers[0];
  const blanks = [...new Set(commands.join().match(/\b(?:PROBE|TARGET|DEVICE|RAM_\w+)\b/g))];
  const isLocal = /^(?:127\.0\.0\.1|localhost)$/.test(location.hostname);
  const port = isLocal && location.port !== '7250' ? ` --port ${location.port}` : '';

  async function connect(): Promise<void> {
    last = name;
    const device = await findBridge();
    if (device) onClose(device);
    else setUnbridged(true);
  }

  const footer = (
    <>
      <span className="grow" />
      <Button onClick={() => onClose()}>Cancel</Button>
      <Button variant="primary" type="submit">
        Connect
      </Button>
    </>
  );
  return (
    <Dialog
      title="Connect through a Debug Probe"
      subtitle={board.chip}
      size="medium"
      footer={footer}
      onSubmit={connect}
      onClose={onClose}
    >
      <RadioGroup
        label="1. Serve RTT from the probe"
        layout="cards"
        options={board.probeServers.map((each) => ({ value: each.name, label: each.name }))}
        value={name}
        onChange={setName}
      />
      {commands.map((command) => (
        <CopyLine key={command} text={command} />
      ))}
      <p className="hint">
        {blanks.length > 0 && `Fill in ${blanks.join(', ')}, which the project does not say. `}
        {note}
      </p>
      <div className="field">
        <span className="field-label">2. Serve the Studio with a bridge to it</span>
        <CopyLine text={`scl studio${port} --device=TCP:127.0.0.1:${RTT_PORT}`} />
        <p className="hint">
          {isLocal
            ? 'Run it in place of the server that runs now, and leave this page open. For the sample project, scl sample does both steps.'
            : 'It has another address than this page, so export the workspace here and import it there.'}
        </p>
      </div>
      {isUnbridged && (
        <div role="alert">
          <Callout tone="error">
            This page’s server has no bridge yet. A browser cannot open a TCP port by itself.
          </Callout>
        </div>
      )}
    </Dialog>
  );
}

import { type ReactElement, useId, useState } from 'react';
import type { FoundLink } from '../../../board/survey/board';
import { isBaudRate, type SerialLines, serialName } from '../../../host/transports/serial';
import { webSerialTransport } from '../../../host/transports/web-serial';
import type { Device } from '../../state/connection';
import { Button, Callout } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import { RadioGroup, TextField } from '../../ui/fields';
import { messageOf } from '../../ui/notices';
import type { DialogProps } from '../../ui/overlays';
import { serial } from './serialPorts';
import './connect.css';
import { choosePort } from './serialPorts';

const RATES = [9600, 19200, 38400, 57600, 74880, 115200, 230400, 250000, 460800, 921600, 1000000, 2000000];
const LEVELS = [
  { value: 'default', label: 'As it opens' },
  { value: 'on', label: 'On' },
  { value: 'off', label: 'Off' },
] as const;

let last: { baud: string; lines: SerialLines } = { baud: '115200', lines: {} };

export interface ConnectProps {
  /** The IM's link, as the project sets it up. */
  uart?: FoundLink;
}

export function ConnectDialog({ uart, onClose }: ConnectProps & DialogProps<Device>): ReactElement {
  const [baud, setBaud] = useState(String(uart?.baud ?? last.baud));
  const [lines, setLines] = useState(last.lines);
  const [problem, setProblem] = useState('');
  const ratesId = useId();

  async function choose(): Promise<void> {
    const baudRate = /^\s*\d+\s*$/.test(baud) ? Number(baud) : 0;
    if (!isBaudRate(baudRate)) return setProblem('The baud rate is a whole number, such as 115200.');
    try {
      const port = serial && (await choosePort(serial));
      last = { baud, lines };
      const name = serialName({ path: 'port', baudRate, lines });
      onClose(port && { name, transport: webSerialTransport(port, baudRate, lines) });
    } catch (error) {
      setProblem((error as Error).name === 'NotFoundError' ? 'No port was chosen.' : messageOf(error));
    }
  }

  const footer = (
    <>
      <span className="grow" />
      <Button onClick={() => onClose()}>Cancel</Button>
      <Button variant="primary" type="submit" disabled={!serial}>
        Choose a Port…
      </Button>
    </>
  );
  return (
    <Dialog title="Connect to a Target" footer={footer} onSubmit={choose} onClose={onClose}>
      {serial ? (
        <>
          <TextField
            label="Baud rate"
            hint={`${uart?.baud ? `The project runs ${uart.title} at ${uart.baud}` : 'Any rate that the adapter takes'}. 8 data bits, no parity, 1 stop bit.`}
            inputMode="numeric"
            list={ratesId}
            value={baud}
            onChange={setBaud}
          />
          <datalist id={ratesId}>
            {RATES.map((rate) => (
              <option key={rate} value={rate} />
            ))}
          </datalist>
          <div className="serial-lines">
            {(['dtr', 'rts'] as const).map((line) => (
              <RadioGroup
                key={line}
                label={line.toUpperCase()}
                options={LEVELS}
                value={lines[line] === undefined ? 'default' : lines[line] ? 'on' : 'off'}
                onChange={(level) => setLines({ ...lines, [line]: level === 'default' ? undefined : level === 'on' })}
              />
            ))}
          </div>
          <p className="hint">If the board resets or stays in its boot loader, as an ESP32 may, set both to Off.</p>
        </>
      ) : (
        <Callout tone="warning">This browser cannot open a serial port. Use Chrome or Edge, or the bridge.</Callout>
      )}
      {problem && (
        <div role="alert">
          <Callout tone="error">{problem}</Callout>
        </div>
      )}
      <div className="field">
        <span className="field-label">Over TCP, or from any browser</span>
        <code>scl studio --device=TCP:host:port</code>
        <code>scl studio --device=SERIAL:path:{uart?.baud ?? 'baud'}</code>
      </div>
      <div className="field">
        <span className="field-label">With no board</span>
        <p>
          <code>scl sample</code> runs the sample project under QEMU. In a clone, <code>npm run sample</code> runs the
          exercises’ functions on this PC. Each serves a Studio that reaches it.
        </p>
      </div>
    </Dialog>
  );
}

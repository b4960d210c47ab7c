import { ChevronDown } from 'lucide-react';
import type { MouseEvent, ReactElement } from 'react';
import { menuItemOf, runCommand } from '../../state/command';
import { sentence, setCallTimeout, useTarget } from '../../state/target';
import { Button, ToneIcon } from '../../ui/controls';
import { openMenu } from '../../ui/overlays';
import { connect, connectProbe, connectSerial, disconnect } from './commands';

const STATES = {
  connecting: ['Connecting…', 'accent'],
  connected: ['Connected', 'success'],
  lost: ['Reconnecting…', 'warning'],
  gone: ['Unplugged', 'error'],
  mismatch: ['Other headers', 'error'],
} as const;

const TIMEOUTS = { '2 seconds': 2000, '10 seconds': 10_000, '1 minute': 60_000, '10 minutes': 600_000 };

function openLinkMenu({ currentTarget }: MouseEvent<HTMLElement>): Promise<void> {
  const timeouts = Object.entries(TIMEOUTS).map(([words, timeout]) => ({
    title: `Wait ${words} for an answer`,
    checked: timeout === useTarget.getState().timeout,
    run: () => setCallTimeout(timeout),
  }));
  return openMenu('Link', currentTarget, [[disconnect, connectSerial, connectProbe].map(menuItemOf), timeouts]);
}

export function ConnectButton(): ReactElement {
  const status = useTarget((link) => link.status);
  if (status === 'closed') {
    return (
      <Button icon={connect.icon} onClick={() => runCommand(connect)}>
        Connect
      </Button>
    );
  }
  const [words, tone] = STATES[status];
  return (
    <Button aria-haspopup="menu" onClick={openLinkMenu}>
      <ToneIcon tone={tone} /> {words} <ChevronDown />
    </Button>
  );
}

export function LinkStatus(): ReactElement {
  const { status, device, problem } = useTarget();
  const text =
    status === 'closed'
      ? 'No target'
      : problem
        ? sentence(problem)
        : `${STATES[status][0].replace('…', '')} to ${device}`;
  return (
    <span className="status-item" aria-live="polite" title={text}>
      {status !== 'closed' && <ToneIcon tone={STATES[status][1]} />}
      <span className="ellipsis" style={{ maxWidth: '50vw' }}>
        {text}
      </span>
    </span>
  );
}

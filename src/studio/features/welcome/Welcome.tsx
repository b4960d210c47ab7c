import { keysOf } from '../../state/command';
import { inSlot } from '../../state/slots';
import { Slot } from '../../state/views/Slot';
import { Keys } from '../../ui/Keys';
import './welcome.css';
import { ShieldCheck } from 'lucide-react';
import type { ReactElement } from 'react';

const STEPS = [
  { title: 'Open', text: 'your project. Its build file gives the target and the flags.' },
  { title: 'Capture', text: 'its functions. What their pointers carry is suggested.', command: 'suggest.review' },
  { title: 'Put it on the board:', text: 'a few files, and two lines to call.', command: 'build.generate' },
  { title: 'Connect', text: 'over a UART or the debug probe, and call.' },
];

export function Welcome(): ReactElement {
  return (
    <div className="welcome">
      <div className="welcome-page">
        <div>
          <h2>Call your device’s C functions from your desk</h2>
          <p className="muted">Your own headers describe the interface. There is no IDL or glue to write.</p>
        </div>
        <div className="welcome-ways">
          {inSlot('welcomeWays').map(({ icon: Icon, title, hint, run }) => (
            <button key={title} type="button" className="welcome-way" onClick={() => run()}>
              <Icon />
              <strong>{title}</strong>
              <span className="hint">{hint}</span>
            </button>
          ))}
        </div>
        <Slot name="welcomeNotes" />
        <ol className="welcome-steps">
          {STEPS.map(({ title, text, command }) => (
            <li key={title}>
              <span className="grow">
                <strong>{title}</strong> <span className="muted">{text}</span>
              </span>
              {command && <Keys keys={keysOf(command)} />}
            </li>
          ))}
        </ol>
        <p className="row hint">
          <ShieldCheck /> Everything is compiled in this page. Your files never leave the browser.
        </p>
      </div>
    </div>
  );
}

import { Download, Eraser, SquareTerminal } from 'lucide-react';
import { type ReactElement, useEffect, useLayoutEffect, useMemo, useRef, useState } from 'react';
import { makeRoom } from '../../state/layout';
import { useTarget } from '../../state/target';
import { CommandButton } from '../../state/views/CommandButton';
import { Empty, IconButton, SearchField } from '../../ui/controls';
import { download } from '../../ui/download';
import './console.css';
import { clearConsole, useConsole } from './store';

/** Scrolled to within this many pixels of the end, the view follows new text. */
const NEAR_END = 24;

function Text({ text }: { text: string }): ReactElement {
  const ref = useRef<HTMLPreElement>(null);
  const following = useRef(true);
  // biome-ignore lint/correctness/useExhaustiveDependencies: new text is what moves the end
  useLayoutEffect(() => {
    const element = ref.current;
    if (!element) return undefined;
    const follow = (): void => {
      if (following.current) element.scrollTop = element.scrollHeight;
    };
    follow();
    // Text also comes while another panel is in front.
    const observer = new ResizeObserver(follow);
    observer.observe(element);
    return () => observer.disconnect();
  }, [text]);
  return (
    <pre
      ref={ref}
      className="console-text"
      role="log"
      aria-label="The firmware's text"
      aria-live="off"
      // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and holds no control
      tabIndex={0}
      onScroll={({ currentTarget: { scrollTop, scrollHeight, clientHeight } }) => {
        following.current = scrollHeight - scrollTop - clientHeight < NEAR_END;
      }}
    >
      {text}
    </pre>
  );
}

export default function ConsolePanel(): ReactElement {
  const { text, isCut } = useConsole();
  const isClosed = useTarget((link) => link.status === 'closed');
  const [filter, setFilter] = useState('');
  const shown = useMemo(() => {
    const wanted = filter.toLowerCase();
    const matches = (line: string): boolean => line.toLowerCase().includes(wanted);
    return wanted ? text.split('\n').filter(matches).join('\n') : text;
  }, [text, filter]);
  useEffect(() => makeRoom(), []);

  return (
    <div className="fill">
      <div className="panel-tools console-tools">
        <SearchField label="Find in the console" value={filter} onChange={setFilter} />
        <span className="grow" />
        {isCut && <span className="hint">Only the newest text is kept</span>}
        <IconButton
          label="Save the console's text"
          icon={Download}
          disabled={!shown}
          onClick={() => download('console.txt', shown, 'text/plain')}
        />
        <IconButton label="Clear the console" icon={Eraser} onClick={clearConsole} />
      </div>
      {shown ? (
        <Text text={shown} />
      ) : text ? (
        <Empty icon={SquareTerminal} title="No line matches">
          <p>Change the filter.</p>
        </Empty>
      ) : (
        <Empty icon={SquareTerminal} title="Nothing printed yet">
          <p>What the firmware prints on the UART that carries its calls appears here: boot messages, logs, printf.</p>
          {isClosed && <CommandButton command="live.connect" />}
        </Empty>
      )}
    </div>
  );
}

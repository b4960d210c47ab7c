import { Copy } from 'lucide-react';
import type { ReactElement } from 'react';
import { IconButton } from '../../ui/controls';
import { messageOf, notify } from '../../ui/notices';
import './copy-line.css';

/** A line of code or a command, for the user to take elsewhere. */
export function CopyLine({ text }: { text: string }): ReactElement {
  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      notify({ tone: 'success', topic: 'copy', text: 'Copied.' });
    } catch (error) {
      notify({ tone: 'error', topic: 'copy', text: `Nothing was copied: ${messageOf(error)}` });
    }
  }
  return (
    <div className="copy-line">
      <code className="grow">{text}</code>
      <IconButton label={`Copy ${text.split(' ', 2).join(' ')}`} icon={Copy} onClick={copy} />
    </div>
  );
}

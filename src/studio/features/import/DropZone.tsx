import './import.css';
import { FolderOpen } from 'lucide-react';
import { type ReactElement, useEffect, useState } from 'react';
import { Empty } from '../../ui/controls';
import { notify } from '../../ui/notices';
import { isOverlayOpen } from '../../ui/overlays';

async function importDropped({ items }: DataTransfer): Promise<void> {
  // The items are gone once the event has been handled.
  const chosen = [...items].flatMap((item) => item.webkitGetAsEntry() ?? item.getAsFile() ?? []);
  if (isOverlayOpen()) notify({ text: 'Close the dialog first, then drop the files again.' });
  else await (await import('./arrival/import')).importChosen(chosen);
}

/** Takes files that are dropped anywhere on the window. */
export function DropZone(): ReactElement | null {
  const [over, setOver] = useState(false);
  useEffect(() => {
    const onDrag = (event: DragEvent): void => {
      if (!event.dataTransfer?.types.includes('Files')) return;
      event.preventDefault();
      event.stopPropagation();
      setOver(event.type === 'dragover' || (event.type === 'dragleave' && event.relatedTarget !== null));
      if (event.type === 'drop') void importDropped(event.dataTransfer);
    };
    const listening = new AbortController();
    for (const type of ['dragover', 'dragleave', 'drop'] as const) {
      window.addEventListener(type, onDrag, { capture: true, signal: listening.signal });
    }
    return () => listening.abort();
  }, []);
  if (!over) return null;
  return (
    <div className="drop-zone">
      <Empty icon={FolderOpen} title="Drop headers, a folder or a zip">
        <p>They stay in this browser.</p>
      </Empty>
    </div>
  );
}

/** Taking calls out of the Studio: one as a command or as code, and all of them as a test. */
import { Code, Copy, Download, Eraser } from 'lucide-react';
import type { ReactElement } from 'react';
import { plural } from '../../../../engine/words';
import type { Catalog, Entry } from '../../../../host/core/catalog';
import type { Inputs } from '../../../../host/core/json';
import { useTarget } from '../../../state/target';
import { useWorkspace } from '../../../state/workspace';
import { Button, IconButton } from '../../../ui/controls';
import { download } from '../../../ui/download';
import { messageOf, notify } from '../../../ui/notices';
import { openMenu } from '../../../ui/overlays';
import { clearJournal, useJournal } from './journal';

const DISCONNECT = 'Disconnect before you run it: a target serves one host at a time.';

const forShell = (word: string): string => (/^[\w:./=-]+$/.test(word) ? word : `'${word.replaceAll("'", `'\\''`)}'`);
const imName = (): string => useWorkspace.getState().settings.im.name;
const device = (): string => useTarget.getState().device || 'TCP:127.0.0.1:8000';

function commandOf(name: string, args: Inputs): string {
  const json = Object.keys(args).length > 0 ? [JSON.stringify(args)] : [];
  return ['scl', 'call', `--database=${imName()}.sidb`, `--device=${device()}`, name, ...json].map(forShell).join(' ');
}

async function copy(write: () => string | Promise<string>): Promise<void> {
  try {
    await navigator.clipboard.writeText(await write());
    notify({ tone: 'success', text: `Copied. ${DISCONNECT}` });
  } catch (error) {
    notify({ tone: 'error', text: `Nothing was copied: ${messageOf(error)}` });
  }
}

export function CopyButtons({ catalog, entry, args }: { catalog: Catalog; entry: Entry; args: Inputs }): ReactElement {
  const asPython = async () => (await import('../../../../python/calls')).pythonCall(catalog, entry, args);
  const asC = async () => (await import('./c-call')).cCall(catalog, entry, args);
  const items = [
    { title: 'Copy as Python', run: () => copy(asPython) },
    { title: 'Copy as C', run: () => copy(asC) },
  ];
  return (
    <>
      <IconButton label="Copy as scl call" icon={Copy} onClick={() => copy(() => commandOf(entry.name, args))} />
      <IconButton
        label="Copy as Python or C"
        icon={Code}
        onClick={(event) => openMenu('Copy', event.currentTarget, [items])}
      />
    </>
  );
}

async function saveTest(): Promise<void> {
  try {
    const file = `test_${imName()}.py`;
    download(file, (await import('../../../../python/history')).pytestOf(useJournal.getState()), 'text/x-python');
    const command = ['pytest', `--scl-database=${imName()}.sidb`, `--scl-device=${device()}`, file].map(forShell);
    notify({ tone: 'success', text: `Saved. Disconnect, reset the target, and run ${command.join(' ')}` });
  } catch (error) {
    notify({ tone: 'error', text: `Nothing was saved: ${messageOf(error)}` });
  }
}

export function SaveButtons(): ReactElement | null {
  const count = useJournal((steps) => steps.length);
  if (count === 0) return null;
  return (
    <>
      <span className="hint">{plural(count, 'step')} in all views</span>
      <Button variant="quiet" icon={Download} onClick={saveTest}>
        Save as pytest
      </Button>
      <IconButton label="Start the test afresh" icon={Eraser} onClick={clearJournal} />
    </>
  );
}

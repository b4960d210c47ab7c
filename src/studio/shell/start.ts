import { installCommands } from '../state/command';
import { compileOnChange } from '../state/compile';
import { openRecent } from '../state/open';
import { rememberViews } from '../state/remembered';
import { installFills } from '../state/slots';
import { messageOf, notify } from '../ui/notices';
import { shellCommands } from './commands';
import { FEATURES } from './features';
import { panelCommands } from './panels';
import { preloadOnFirstUse } from './preload';
import { listenForShortcuts } from './shortcuts';

/** Gathers what the features give, starts them, and opens the last workspace. */
export function startStudio(): void {
  installCommands([...FEATURES.flatMap(({ commands = [] }) => commands), ...panelCommands, ...shellCommands]);
  installFills(FEATURES.flatMap(({ fills = [] }) => fills));
  compileOnChange();
  rememberViews();
  listenForShortcuts();
  preloadOnFirstUse();
  for (const feature of FEATURES) feature.start?.();
  openRecent().catch((error) => notify({ tone: 'error', text: `The workspace did not open: ${messageOf(error)}` }));
}

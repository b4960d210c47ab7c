import type { LucideIcon } from 'lucide-react';
import type { WizardKind } from '../../engine/wizards/choices';
import type { TraceEvent } from '../../host/trace/events';
import { labelOfKeys } from '../ui/keys';
import { messageOf, notify } from '../ui/notices';
import type { MenuItem } from '../ui/overlays';

/** One entry feeds the toolbar, the menus, the palette, the shortcuts and the list of keys. */
export interface Command {
  id: string;
  title: string;
  group: string;
  /** Such as `Alt+Q` or `Mod+Shift+P`; `Mod` is Ctrl, or Command on a Mac. Of commands that share keys, the first enabled one runs. */
  keys?: string;
  icon?: LucideIcon;
  /** Leaves the keys to a text field or the editor while one has the focus. */
  yieldsToText?: boolean;
  disabledReason?(): string | undefined;
  /** Only a `SharedCommand` takes an input. */
  run(input?: never): unknown;
}

/** The commands that are run from outside their feature, and what each can be given to act on. */
interface Inputs extends Record<`wizard.${WizardKind}`, string[]> {
  'build.compile': undefined;
  'build.generate': undefined;
  'files.chooseHeaders': { imported: number; skipped: number; showSkipped(): unknown };
  'files.findIncludes': undefined;
  'live.connect': undefined;
  'live.owner': string;
  'live.probe': undefined;
  'live.serial': undefined;
  'live.user': string;
  'settings.takeFlags': string;
  'files.declareFunctions': undefined;
  'suggest.acceptAll': undefined;
  'suggest.workspace': undefined;
  'watch.plotTraced': { name: string; events: readonly TraceEvent[] };
  'wizard.captureNow': string[];
  'workspace.export': { id: string; name: string };
  'workspace.importFolder': undefined;
  'workspace.openHeaders': undefined;
  'workspace.openProject': undefined;
  'workspace.openSampleProject': undefined;
  'workspace.saveToFolder': undefined;
}

export interface SharedCommand<Id extends keyof Inputs> extends Command {
  id: Id;
  run(input?: Inputs[Id]): unknown;
}

/** A command of one's own, or the id of another feature's. */
export type CommandOrId = Command | keyof Inputs;

let commands: readonly Command[] = [];

/** For the shell, before anything is shown. */
export function installCommands(all: readonly Command[]): void {
  commands = all;
}

export function allCommands(): readonly Command[] {
  return commands;
}

/** Undefined if its feature is not in the Studio. */
export function findCommand(command: CommandOrId): Command | undefined {
  return typeof command === 'string' ? commands.find(({ id }) => id === command) : command;
}

export function keysOf(id: string): string | undefined {
  return commands.find((command) => command.id === id)?.keys;
}

function reportMissing(id: CommandOrId): void {
  notify({ tone: 'warning', text: `This Studio was built without the command ${id}.` });
}

/** Runs a command, or says why it cannot run or why it failed. */
export async function runCommand(wanted: CommandOrId): Promise<void> {
  const command = findCommand(wanted);
  if (!command) return reportMissing(wanted);
  const reason = command.disabledReason?.();
  try {
    if (reason === undefined) await command.run();
    else notify({ text: `${command.title}: ${reason}.` });
  } catch (error) {
    notify({ tone: 'error', text: `${command.title} failed: ${messageOf(error)}` });
  }
}

export function menuItemOf(command: Command): MenuItem {
  return {
    title: command.title,
    icon: command.icon,
    note: command.keys && labelOfKeys(command.keys),
    disabledReason: command.disabledReason?.(),
    run: () => runCommand(command),
  };
}

/** Runs a command as a step of other work: on `input`, whatever is selected, and with its failure left to the caller. */
export async function runCommandOn<Id extends keyof Inputs>(id: Id, input: Inputs[Id]): Promise<void> {
  const command = findCommand(id) as SharedCommand<Id> | undefined;
  if (command) await command.run(input);
  else reportMissing(id);
}

export function enabledCommands(wanted: readonly CommandOrId[]): Command[] {
  return wanted.flatMap((each) => findCommand(each) ?? []).filter((command) => !command.disabledReason?.());
}

export function enabledItems(wanted: readonly CommandOrId[]): MenuItem[] {
  return enabledCommands(wanted).map(menuItemOf);
}

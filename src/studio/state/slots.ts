/** The places where one feature shows inside another, or inside the shell. Neither knows the other. */
import type { LucideIcon } from 'lucide-react';
import type { ComponentType } from 'react';
import type { Diagnostic } from '../../c';
import type { Counts } from '../../host/trace/perfetto';
import type { MenuItem } from '../ui/overlays';
import { type Command, enabledCommands } from './command';

export interface Slots {
  /** At the left of the toolbar: what is being worked on. */
  pickers: ComponentType;
  toolbar: ComponentType;
  status: ComponentType;
  /** The middle pane. */
  middle: ComponentType;
  /** The middle pane, while no tab is in front. */
  home: ComponentType;
  /** Over the whole window. */
  window: ComponentType;
  /** A large button on the welcome page. */
  welcomeWays: { icon: LucideIcon; title: string; hint: string; run(): unknown };
  /** Below those buttons. */
  welcomeNotes: ComponentType;
  /** In the footer of a dialog that generates code. `onLeave` closes the dialog, unless it gives false. */
  beforeGenerating: ComponentType<{ onLeave(): Promise<boolean> }>;
  /** The ways in and out, for the menus of the workspace and of its files. */
  importCommands: Command[];
  exportCommands: Command[];
  /** A section of the selected node's menu, and its buttons in the Inspector. */
  nodeCommands(): Command[];
  /** What Problems and the editor's light bulb offer. */
  fixes(diagnostic: Diagnostic): MenuItem[];
  /** Fetches the code of such fixes, once there is an error to mend. */
  loadFixes(): Promise<unknown>;
  /** The samples of variables between two times of the target's clock, for the trace's export. */
  watchedSamples(from: number, to: number): Promise<Iterable<Counts>>;
  /** Takes the text that the firmware prints. */
  printed(text: string): void;
}

export interface Fill<Name extends keyof Slots = keyof Slots> {
  slot: Name;
  /** The lowest comes first. They go in tens, so that a new one fits between any two. */
  order: number;
  content: Slots[Name];
}

export function fill<Name extends keyof Slots>(slot: Name, order: number, content: Slots[Name]): Fill {
  return { slot, order, content };
}

let fills: readonly Fill[] = [];

/** For the shell, before anything is shown. */
export function installFills(all: readonly Fill[]): void {
  fills = all.toSorted((a, b) => a.order - b.order);
}

export function inSlot<Name extends keyof Slots>(name: Name): Slots[Name][] {
  return fills.filter((each): each is Fill<Name> => each.slot === name).map(({ content }) => content);
}

/** What can be done to the selected node, in sections. */
export function nodeActions(): Command[][] {
  return inSlot('nodeCommands').map((section) => enabledCommands(section()));
}

export function fixesFor(diagnostic: Diagnostic): MenuItem[] {
  return inSlot('fixes').flatMap((source) => source(diagnostic));
}

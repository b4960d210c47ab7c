import {
  ArrowRightLeft,
  Brackets,
  CaseSensitive,
  Component,
  ListOrdered,
  type LucideIcon,
  MoveRight,
  Plug,
  Replace,
  Ruler,
  Settings2,
  Split,
} from 'lucide-react';
import type { WizardKind } from '../../../engine/wizards/choices';
import { carryOut } from '../../state/carryOut';
import type { Command, SharedCommand } from '../../state/command';
import { readSourcesBriefly } from '../../state/compile';
import { useInterfaces } from '../../state/interfaces';
import { engine } from '../../state/worker';
import { notify } from '../../ui/notices';
import { openDialog } from '../../ui/overlays';

/** The selected nodes, the focused one first. */
function selectedNodes(): string[] {
  const { ids, focus } = useInterfaces.getState().selection;
  return [...new Set([...(focus === undefined ? [] : [focus]), ...ids])];
}

async function openWizard(kind: WizardKind, nodes = selectedNodes()): Promise<void> {
  // It opens on its suggestion, of which the sources know most.
  if (kind !== 'capture' && nodes[0]) await readSourcesBriefly({ node: nodes[0] });
  const [start, { WizardDialog }] = await Promise.all([engine.startWizard(kind, nodes), import('./WizardDialog')]);
  if ('refusal' in start) notify({ tone: 'warning', text: start.refusal });
  else await openDialog(WizardDialog, { start });
}

function wizard(
  kind: WizardKind,
  title: string,
  icon: LucideIcon,
  needs: string,
  keys?: string,
): SharedCommand<`wizard.${WizardKind}`> {
  return {
    id: `wizard.${kind}`,
    title,
    group: 'Wizards',
    keys,
    icon,
    disabledReason: () => (useInterfaces.getState().subject?.wizards.includes(kind) ? undefined : `Select ${needs}`),
    run: (nodes) => openWizard(kind, nodes),
  };
}

const WIZARDS: Record<WizardKind, Command> = {
  capture: wizard(
    'capture',
    'Capture with Options',
    Settings2,
    'a function, macro, variable or test class',
    'Alt+Shift+C',
  ),
  pointer: wizard('pointer', 'Qualify Pointer', MoveRight, 'a pointer', 'Alt+Q'),
  union: wizard('union', 'Qualify Union', Split, 'a union', 'Alt+Q'),
  string: wizard(
    'string',
    'Qualify Pointer as String',
    CaseSensitive,
    'a pointer to, or array of, characters',
    'Alt+S',
  ),
  functionPointer: wizard(
    'functionPointer',
    'Specify Function Candidates',
    ArrowRightLeft,
    'a function pointer',
    'Alt+F',
  ),
  values: wizard('values', 'Specify Values', ListOrdered, 'an integer or an opaque pointer', 'Alt+V'),
  cast: wizard('cast', 'Cast', Replace, 'an integer or a pointer', 'Alt+T'),
  conform: wizard('conform', 'Qualify Conformant Array', Brackets, 'a struct or function that ends with an array'),
  sizedStruct: wizard('sizedStruct', 'Qualify Sized Struct', Ruler, 'a struct, or a pointer to one'),
  brew: wizard('brew', 'Qualify Brew Class', Component, 'a struct of function pointers'),
};

function capturesAtOnce(): boolean {
  const { subject, selection } = useInterfaces.getState();
  const amongFunctions = selection.ids.size > 1 && (subject?.kind === 'function' || subject?.kind === 'variable');
  return amongFunctions || subject?.capturable === true;
}

const capture: SharedCommand<'wizard.captureNow'> = {
  id: 'wizard.captureNow',
  title: 'Capture',
  group: 'Wizards',
  keys: 'Alt+C',
  icon: Plug,
  disabledReason: () =>
    capturesAtOnce() || !WIZARDS.capture.disabledReason?.()
      ? undefined
      : 'Select a function or a variable, or its header, under Type Info',
  run(given) {
    // What is captured already, or needs more said about it, goes to the dialog.
    if (!given && !capturesAtOnce()) return openWizard('capture');
    const nodes = given ?? [...useInterfaces.getState().selection.ids];
    return carryOut(() => engine.planCapture(nodes));
  },
};

export const wizardCommands: Command[] = [capture, ...Object.values(WIZARDS)];

/** Those that suit the selected node, the likeliest first. */
export function nodeWizardCommands(): Command[] {
  const suited = useInterfaces.getState().subject?.wizards ?? [];
  return [...(capturesAtOnce() ? [capture] : []), ...suited.map((kind) => WIZARDS[kind])];
}

/** The letters of a mode, and how ticking one leads to the nearest mode that is legal. */
import type { ModuleInterface } from '../../../engine/generate';
import { type ImOptions, MODES, type ModeOrNone } from '../../../im/options';

export const ROLES = [
  { letter: 'S', name: 'Stub', meaning: 'The host can call it on the target.' },
  { letter: 'P', name: 'Proxy', meaning: 'The target’s calls to it can go to the host.' },
  { letter: 'I', name: 'Intercept', meaning: 'Calls inside the target can go to a double.' },
  { letter: 'T', name: 'Trace', meaning: 'Intercepted calls are reported to the host.' },
] as const;
export type Letter = (typeof ROLES)[number]['letter'];

export type Modes = NonNullable<ImOptions['modes']>;

export function modeIn(modes: Modes, { name, defaultMode }: ModuleInterface): ModeOrNone {
  return Object.hasOwn(modes, name) ? modes[name] : defaultMode;
}

/** Why no legal mode of an interface has the letter. */
export function whyNotLetter({ refusals }: ModuleInterface, letter: Letter): string | undefined {
  const reasons = MODES.filter((mode) => mode.includes(letter)).map((mode) => refusals[mode]);
  return reasons.every((reason) => reason !== undefined) ? reasons[0] : undefined;
}

/** The legal mode that changes the fewest other letters, and of two such the one that loses fewer. */
export function withLetter(entry: ModuleInterface, mode: ModeOrNone, letter: Letter, ticked: boolean): ModeOrNone {
  const missing = (from: string, to: string): number => [...from].filter((each) => !to.includes(each)).length;
  const distance = (other: ModeOrNone): number => 1.1 * missing(mode, other) + missing(other, mode);
  const legal = (['', ...MODES] as const).filter(
    (other) => !entry.refusals[other] && other.includes(letter) === ticked,
  );
  return legal.sort((a, b) => distance(a) - distance(b))[0] ?? mode;
}

/** Only the modes that differ from their defaults are kept, so that the others follow their pragmas. */
export function ticking(modes: Modes, entries: readonly ModuleInterface[], letter: Letter, ticked: boolean): Modes {
  const next = new Map(Object.entries(modes));
  for (const entry of entries) {
    const mode = withLetter(entry, modeIn(modes, entry), letter, ticked);
    if (mode === entry.defaultMode) next.delete(entry.name);
    else next.set(entry.name, mode);
  }
  return Object.fromEntries(next);
}

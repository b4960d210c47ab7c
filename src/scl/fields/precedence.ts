/** Which of the pragmas that reach a field decides a property. */
import type { SclPragma } from '../language/pragma';
import type { RuleId } from '../language/rules';
import type { Field } from './field';
import type { Branch, Properties, Property, Setting } from './settings';

export interface Match {
  branch: Branch;
  /** The field that the tree's root selected. */
  anchor: Field;
}

/** A property in force, and what gave it: a pragma, or else a default. */
export interface Decided<T> {
  value: T;
  pragma?: SclPragma;
  /** Empty for a default. A string in a sized buffer has two. */
  settings: Setting[];
  /** The paths in `value` start here. */
  anchor: Field;
  /** For a default, a sentence that explains it. */
  reason?: string;
  /** For a default or an undecided pointer: the warning that it draws. */
  rule?: RuleId;
}

function decidedBy<P extends Property>(setting: Setting<P>, anchor: Field): Decided<Properties[P]> {
  return { value: setting.value, pragma: setting.pragma, settings: [setting], anchor };
}

export function strongest<P extends Property>(matches: Match[], property: P): Decided<Properties[P]> | undefined {
  for (const { branch, anchor } of matches) {
    const setting = branch.get(property);
    if (setting) return decidedBy(setting, anchor);
  }
  return undefined;
}

const DECIDES_NOTHING: Property[] = ['undecided', 'names'];

/** `scl_undecided` gives way to every qualifier of the same field that is as strong, or that comes later. */
export function undecidedOf(matches: Match[]): Decided<string> | undefined {
  const open = strongest(matches, 'undecided');
  if (!open) return undefined;
  const rank = matches.findIndex(({ branch }) => branch.get('undecided'));
  const [{ order }] = open.settings;
  const isReplaced = matches.some(({ branch }, index) =>
    branch.settings.some(
      (other) => !DECIDES_NOTHING.includes(other.property) && (index <= rank || other.order > order),
    ),
  );
  return isReplaced ? undefined : open;
}

/** Activations add up, but those that came with an overridden `scl_union` go with it. */
export function activationsOf(matches: Match[]): Decided<Properties['activation']>[] {
  const found: Decided<Properties['activation']>[] = [];
  let chosen = false;
  for (const { branch, anchor } of matches) {
    const union = branch.get('union');
    if (union && chosen) break;
    if (union && 'index' in union.value) return [];
    chosen ||= union !== undefined;
    found.push(...branch.all('activation').map((setting) => decidedBy(setting, anchor)));
  }
  return chosen ? found : [];
}

/**
 * What the qualifiers have set. Each root has a tree with a branch for every step that a specifier took, so that a
 * walk through a payload finds the settings of a field by taking the same steps.
 */
import type { Type } from '../../c';
import type { Formula } from '../language/formula';
import type { CallbackNode, Direction, NamedValue, Usage } from '../language/payload';
import type { SclPragma } from '../language/pragma';
import type { Field } from './field';
import type { Root } from './root';

/** A member or parameter by name, an anonymous member as `#` and its index, `ELEMENT` or `RESULT`. */
export type Step = string;
export const ELEMENT: Step = '*';
export const RESULT: Step = '()';

/** From the root of the pragma that holds it. */
export type Path = readonly Step[];

export interface Properties {
  cast: Type;
  direction: { direction: Direction; usage: Usage };
  sized: { max: number; count?: Formula<Path>; filled?: Path; terminated?: true };
  string: number;
  /** `from`: it is the end of the buffer which that neighbour begins. */
  opaque: true | { from: Step };
  format: true;
  /** The name of a function. */
  freedBy: string;
  callees: CallbackNode['callees'];
  /** Sentences that say why, and which pragma to write. */
  undecided: string;
  /** An alias has the value of a constant before it. */
  values: (NamedValue & { alias?: true })[];
  names: NamedValue[];
  union: { index: number } | { discriminant: Path };
  /** The only property that adds up. */
  activation: { member: number; values: NamedValue[] };
  tail: { kind: 'conformant'; count: Path; max: number } | { kind: 'sized'; size: Path | number; max?: number };
}
export type Property = keyof Properties;

/** Refuses what is wrong with a setting at a field where it is in force. `anchor` is where its root matched. */
export type Check = (field: Field, anchor: Field) => void;

export interface Setting<P extends Property = Property> {
  property: P;
  value: Properties[P];
  /** Equal for equal values, in any unit. */
  fingerprint: string;
  /** Its place among the unit's settings. */
  order: number;
  pragma: SclPragma;
  root: Root;
  path: Path;
  check?: Check;
}

export class Branch {
  readonly children = new Map<Step, Branch>();
  readonly settings: Setting[] = [];

  constructor(readonly id: number) {}

  get<P extends Property>(property: P): Setting<P> | undefined {
    return this.settings.find((setting): setting is Setting<P> => setting.property === property);
  }

  all<P extends Property>(property: P): Setting<P>[] {
    return this.settings.filter((setting): setting is Setting<P> => setting.property === property);
  }

  /** The settings here and below. */
  below(): Setting[] {
    return [...this.settings, ...[...this.children.values()].flatMap((child) => child.below())];
  }
}

export class SettingsStore {
  readonly inOrder: Setting[] = [];
  private readonly top = new Branch(0);
  private branches = 0;

  root(key: string): Branch | undefined {
    return this.top.children.get(key);
  }

  at({ root, path }: Pick<Setting, 'root' | 'path'>): Branch | undefined {
    return path.reduce((branch: Branch | undefined, step) => branch?.children.get(step), this.root(root.key));
  }

  add(setting: Setting): void {
    let branch = this.top;
    for (const step of [setting.root.key, ...setting.path]) {
      const next = branch.children.get(step) ?? new Branch(++this.branches);
      branch.children.set(step, next);
      branch = next;
    }
    branch.settings.push(setting);
    this.inOrder.push(setting);
  }
}

export function addressOf({ root, path }: Pick<Setting, 'root' | 'path'>): string {
  return [root.key, ...path].join('/');
}

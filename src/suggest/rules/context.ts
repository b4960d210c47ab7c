/** What every rule may consult. */
import type { Unit, VariableDecl } from '../../c';
import type { Bodies } from '../evidence/bodies';
import type { Constants } from '../evidence/constants';
import type { Survey } from '../evidence/survey';

export interface Context {
  unit: Unit;
  survey: Survey;
  bodies: Bodies;
  /** What `scl_object` names already. */
  published: readonly VariableDecl[];
  constants: Constants;
  /** In bytes, for a buffer whose maximum nothing states. */
  maxSize: number;
  /** The target has memory to spare, and no maximum was asked for. */
  isOnAPc: boolean;
  /** The target is a microcontroller, and no maximum was asked for. */
  isFrugal: boolean;
}

export const pragma = (name: string, ...args: (string | number | undefined)[]): string =>
  `scl_${name}(${args.filter((each) => each !== undefined).join(', ')})`;

export const pointerPragma = (target: string, direction: string, usage = 'PRIVATE'): string =>
  pragma('ptr', target, `"${direction}"`, `"${usage}"`);

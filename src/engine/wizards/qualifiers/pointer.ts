import { isVoid, printType } from '../../../c';
import type { Direction, Field } from '../../../scl';
import { isOutward, LEGAL_DIRECTIONS } from '../../../scl/fields/pointers';
import { elementOf } from '../../../scl/fields/type-facts';
import { USAGES } from '../../../scl/language/payload';
import { TERMINATED } from '../../../scl/pragmas/ptr-sized';
import type { Choices } from '../choices';
import {
  argumentsOf,
  call,
  type FieldSubject,
  firstMissing,
  named,
  type Probe,
  type Qualifier,
  quoted,
} from '../wizard';

type Pointer = Choices['pointer'];
type Directed = Pick<Pointer, 'direction' | 'usage'>;

const DIRECTIONS: Direction[] = ['IN', 'OUT', 'INOUT', 'RETURN', 'INRETURN'];

/** The direction and usage that a pragma gives, or else those in force. */
export function directedBy([direction, usage]: string[], field: Field): Directed {
  const inForce = field.direction?.value ?? { direction: LEGAL_DIRECTIONS[field.block][0], usage: 'PRIVATE' };
  return {
    direction: DIRECTIONS.find((each) => each === direction) ?? inForce.direction,
    usage: USAGES.find((each) => each === usage) ?? inForce.usage,
  };
}

/** Each direction is tried with the usage that suits them all, so that one choice never locks the other. */
export function directionProbes<Given extends Directed>(choices: Given): Probe<Given>[] {
  return [
    ...DIRECTIONS.map((direction) => ({
      option: `direction=${direction}`,
      choices: { ...choices, direction, usage: 'PRIVATE' },
    })),
    ...USAGES.map((usage) => ({ option: `usage=${usage}`, choices: { ...choices, usage } })),
  ];
}

export function elementText({ field }: FieldSubject): string {
  const element = elementOf(field.type);
  return !element || isVoid(element) ? 'bytes' : printType(element);
}

export const pointer: Qualifier<Pointer> = {
  title: 'Qualify pointer',
  decides: true,
  owns: () => ['scl_ptr', 'scl_ptr_sized', 'scl_ptr_opaque'],
  displaces({ shape, direction, usage, sizing }) {
    if (shape === 'opaque') return ['scl_string', 'scl_ptr_flist', 'scl_freed_by'];
    const freeing = usage === 'MALLOC' ? [] : ['scl_freed_by'];
    return shape === 'sized' && (!isOutward(direction) || sizing === 'terminated')
      ? ['scl_string', ...freeing]
      : freeing;
  },
  facts: (subject) => ({ element: elementText(subject) }),

  read(pragmas, { field }) {
    const sized = named(pragmas, 'scl_ptr_sized');
    const args = argumentsOf(sized ?? named(pragmas, 'scl_ptr'));
    const inForce = field.shape?.value;
    const declaredMax = inForce?.kind === 'sized' ? String(inForce.max) : '';
    const [, , max = declaredMax, count = '', filled = ''] = args;
    const opaque =
      pragmas.length > 0
        ? named(pragmas, 'scl_ptr_opaque')
        : (inForce?.kind === 'opaque' && !inForce.undecided) || inForce?.kind === 'callback';
    const shape = opaque ? 'opaque' : sized || (pragmas.length === 0 && declaredMax) ? 'sized' : 'single';
    const isTerminated = sized && count.replaceAll('"', '') === TERMINATED;
    const sizing = isTerminated ? 'terminated' : max && !count ? 'fixed' : 'variable';
    return { shape, ...directedBy(args, field), sizing, max, count: isTerminated ? '' : count, filled };
  },

  missing({ shape, sizing, max, count }) {
    if (shape !== 'sized') return undefined;
    return firstMissing(sizing === 'variable' ? [count, 'Choose the Size Field.'] : [max, 'Give the Maximum Size.'], [
      max,
      'Give the Maximum Size.',
    ]);
  },

  write({ shape, direction, usage, sizing, max, count, filled, countDirections = {} }, { reach, field }) {
    if (shape === 'opaque') return [call('scl_ptr_opaque', reach.text)];
    if (shape === 'single') return [call('scl_ptr', reach.text, quoted(direction), quoted(usage))];
    const uncounted = sizing === 'terminated' ? [quoted(TERMINATED)] : [];
    const counts = sizing === 'variable' ? [count, isOutward(direction) ? filled : ''] : uncounted;
    const directed = Object.entries(countDirections).filter(([name]) => counts.includes(name) && isOutward(direction));
    return [
      ...directed.map(([name, way]) => call('scl_ptr', `${field.root.name}.${name}`, quoted(way), '"PRIVATE"')),
      call('scl_ptr_sized', reach.text, quoted(direction), quoted(usage), max, ...counts),
    ];
  },

  probes(choices, { field }) {
    // The counts are left out: they are chosen on the next page, to suit the direction.
    const plain: Pointer = { ...choices, sizing: 'fixed', max: String(Number.parseInt(choices.max, 10) || 1024) };
    const direction = LEGAL_DIRECTIONS[field.block].includes('IN') ? 'IN' : LEGAL_DIRECTIONS[field.block][0];
    const shapes = (['single', 'sized', 'opaque'] as const).map((shape): Probe<Pointer> => {
      return { option: `shape=${shape}`, choices: { ...plain, shape, direction, usage: 'PRIVATE' } };
    });
    if (choices.shape === 'opaque') return shapes;
    const sizes: Probe<Pointer>[] = [
      { option: 'sizing=terminated', choices: { ...plain, sizing: 'terminated' } },
      ...(choices.sizing === 'variable' && choices.count.trim()
        ? [{ option: 'count', choices: { ...choices, max: plain.max, filled: '' } }]
        : []),
    ];
    return [...shapes, ...directionProbes(plain), ...(choices.shape === 'sized' ? sizes : [])];
  },
};

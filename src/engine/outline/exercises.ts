/** The sample's exercises, and whether the compiled model shows each as solved. */
import { printType } from '../../c';
import { discriminantOf, type Field } from '../../scl';
import { soleField } from '../../scl/language/formula';
import type { Catalog } from '../catalog';
import { countsOf, selectorNames } from '../fields';
import type { Session } from '../session';
import { findNode, interfaceId } from './nodes';
import { childId, TYPE_INFO_ID } from './types';

export type ExerciseId = 'capture' | 'cast' | 'callbacks' | 'sizedPointer' | 'string' | 'union' | 'values';

export interface ExerciseState {
  solved: boolean;
  /** The node to work on next. Absent if the workspace has no such declaration. */
  node?: string;
}

interface Task {
  interface: string;
  parameter: string;
  isSolved(field: Field, maxOf: (macro: string) => number | undefined): boolean;
}

const numbered = (prefix: string, first: number, last: number): string =>
  Array.from({ length: last - first + 1 }, (_, index) => prefix + (first + index)).join();

function calleesOf({ shape }: Field): string | undefined {
  const callees = shape?.value.kind === 'callback' ? shape.value.callees : undefined;
  return callees?.kind === 'any' ? `"${callees.name}"` : callees && [...callees.names].sort().join();
}

const TASKS: Record<Exclude<ExerciseId, 'capture'>, Task[]> = {
  cast: [
    { interface: 'f_sclwiz_cast_ex', parameter: 'pcast', isSolved: ({ type }) => printType(type) === 'enum_types *' },
  ],
  callbacks: [
    {
      interface: 'f_sclwiz_funcptr_ex_1',
      parameter: 'pFunc1',
      isSolved: (field) => calleesOf(field) === '"MyCallback1"',
    },
    {
      interface: 'f_sclwiz_funcptr_ex_2',
      parameter: 'pFunc2',
      isSolved: (field) => calleesOf(field) === numbered('f_candidate_', 1, 5),
    },
  ],
  sizedPointer: [
    {
      interface: 'f_sclwiz_sizedptr_ex',
      parameter: 'pstr',
      isSolved(field, maxOf) {
        const { shape, direction } = field;
        const sized = shape?.value.kind === 'sized' && shape.value.max === maxOf('MAX_SIZE');
        return (
          sized &&
          soleField(countsOf(field).count)?.name === 'size' &&
          direction?.value.direction === 'IN' &&
          direction.value.usage === 'PRIVATE'
        );
      },
    },
  ],
  string: [
    {
      interface: 'f_sclwiz_string_ex',
      parameter: 'pstr',
      isSolved: ({ shape }, maxOf) => shape?.value.kind === 'string' && shape.value.max === maxOf('MAX_STRING_SIZE'),
    },
  ],
  union: [
    {
      interface: 'f_sclwiz_union_ex',
      parameter: 'u',
      isSolved: (field) =>
        discriminantOf(field)?.name === 'disc' &&
        field
          .parts()
          .every((member) => selectorNames(member)?.join() === member.name.replace('m_', 'UNION_DISC_').toUpperCase()),
    },
  ],
  values: [
    {
      interface: 'f_sclwiz_values_ex',
      parameter: 'val',
      isSolved: ({ values }) =>
        values?.value
          .map(({ name }) => name)
          .sort()
          .join() === numbered('HDR_', 10, 15),
    },
  ],
};

function stateOf(catalog: Catalog, task: Task): ExerciseState {
  const entry = catalog.interfaces.get(task.interface);
  const field = entry?.model.fieldsOf(entry.captured.root).at([task.parameter]);
  const id = interfaceId(catalog, task.interface);
  if (!entry || !field || !id) return { solved: false };
  const { scope } = entry.model.unit;
  const maxOf = (macro: string): number | undefined => {
    const outcome = scope.evaluate(scope.tokenize(macro));
    return outcome.ok ? Number(outcome.value.value) : undefined;
  };
  const node = childId(id, 'ParameterList', task.parameter);
  return { solved: task.isSolved(field, maxOf), node };
}

export function exercises({ shownCatalog: catalog }: Session): Record<ExerciseId, ExerciseState> {
  const name = 'f_sclwiz_capture_ex';
  const node = childId(TYPE_INFO_ID, 'Global Functions', 'Capture/Functions.h', name);
  const states = Object.entries(TASKS).map(([id, tasks]) => {
    const each = tasks.map((task) => stateOf(catalog, task));
    return [id, each.find(({ solved }) => !solved) ?? each[0]];
  });
  return {
    capture: { solved: catalog.interfaces.has(name), node: findNode(catalog, node) && node },
    ...Object.fromEntries(states),
  };
}

/** The properties in force, each traced to its pragma or its default. */

import { printType } from '../../c';
import { type Decided, dereferenced, type Field, type Interface, type Model, type SclPragma } from '../../scl';
import { isFormat } from '../../scl/fields/formats';
import { strongest } from '../../scl/fields/precedence';
import { selectorNames } from '../fields';
import { questionOf, undecidedOf } from '../questions';
import type { Property } from './types';
import { contentsText, listOf } from './wording';

export function sourcesOf(pragmas: readonly (SclPragma | undefined)[]): Property['sources'] {
  return [...new Set(pragmas)].flatMap((pragma) => {
    if (!pragma) return [];
    return { text: `${pragma.name}(${pragma.arguments.map(({ text }) => text).join(', ')})`, span: pragma.span };
  });
}

export function fieldProperties(field: Field): Property[] {
  const property = (name: string, decided: Decided<unknown> | undefined, value: () => string): Property[] => {
    if (!decided) return [];
    const sources = sourcesOf([decided.pragma, ...decided.settings.map(({ pragma }) => pragma)]);
    return [
      {
        name,
        value: value(),
        sources,
        byDefault: decided.reason ?? (decided.rule && undecidedOf(field)?.advice),
        undecided: decided.rule !== undefined && questionOf(field) !== undefined,
      },
    ];
  };
  const struct = dereferenced(field);
  const direction = field.direction?.value;
  const activations = (field.parent?.activations ?? []).filter(({ value }) => value.member === field.index);
  const selectors = selectorNames(field);
  const selection: Property[] = selectors
    ? [
        {
          name: 'Active for',
          value: listOf(selectors),
          sources: sourcesOf(activations.map(({ pragma }) => pragma)),
          byDefault: activations.length > 0 ? undefined : 'Values select members in order, unless some are mapped.',
        },
      ]
    : [];
  const freedBy = strongest(field.matches, 'freedBy');
  const mapped = sourcesOf(field.activations.map(({ pragma }) => pragma));
  return [
    ...selection,
    ...property('Cast', field.cast, () => `${printType(field.declared)} as ${printType(field.type)}`),
    ...property('Carries', field.shape, () => contentsText(field)),
    ...property('Direction', field.direction, () => `${direction?.direction}, ${direction?.usage}`),
    ...property('Freed by', freedBy, () => `${freedBy?.value}`),
    ...property(
      'Format',
      isFormat(field) ? (strongest(field.matches, 'format') ?? field.shape) : undefined,
      () => "like printf's, and filled in by the caller",
    ),
    ...property(
      'Names',
      field.names,
      () => `${listOf(field.names?.value.map(({ name }) => name) ?? [])}; any other value passes too`,
    ),
    ...property('Values', field.names ? undefined : field.values, () =>
      listOf(field.values?.value.map(({ name }) => name) ?? []),
    ),
    ...property('Active', field.union, () => contentsText(field)).map((each) => ({
      ...each,
      sources: [...each.sources, ...mapped],
    })),
    ...property('Length', struct.tail, () => contentsText(struct)),
  ];
}

export function interfaceProperties(
  { pragmas }: Model,
  captured: Interface,
  boundSuid: number | undefined,
): Property[] {
  const plain = (name: string, value: string | number | undefined): Property[] =>
    value === undefined ? [] : [{ name, value: String(value), sources: [] }];
  const own = sourcesOf([captured.pragma, ...pragmas.filter(({ subject }) => subject === captured.name)]);
  const head = (value: string): Property => ({ name: 'Captured', value, sources: own });
  switch (captured.kind) {
    case 'message':
      return [
        head(`as a ${captured.exchange} message`),
        ...plain('SUID', captured.suid),
        ...plain('SMID', `0x${captured.smid.toString(16)}`),
      ];
    case 'trace':
      return [head('as a trace point'), ...plain('STPID', captured.id), ...plain('Format', captured.format?.text)];
    case 'variable':
      return [head(captured.readOnly ? 'to be read and watched' : 'to be read, written and watched')];
    case 'test':
      return [
        head('as a test unit'),
        ...plain('Setup', captured.setup?.name),
        ...plain('Teardown', captured.teardown?.name),
      ];
    default: {
      const { suid, interception } =
        captured.kind === 'function' ? captured : { suid: undefined, interception: undefined };
      const intercepted =
        interception && `at its ${interception.context}, ${interception.mangling}, in ${interception.group}`;
      return [
        head(`as a ${captured.kind}`),
        ...plain('SUID', suid ?? (boundSuid && `${boundSuid}, numbered when bound`)),
        ...plain('Intercepted', intercepted),
      ];
    }
  }
}

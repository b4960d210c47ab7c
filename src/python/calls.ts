/** One call, and one answer to the target's, as Python. */
import { OUT } from '../host/codec/show';
import { REST } from '../host/codec/variadic';
import type { Catalog, Entry } from '../host/core/catalog';
import type { Answer, Input, Inputs } from '../host/core/json';
import { dictOf, literalOf, plainLiteral, type Scope } from './literals';
import { OF_RESULT, OF_TARGET, spellings } from './names';
import { stringLiteral } from './text';

const isMethod = ({ callee, unit }: Entry): boolean => !unit && callee.kind !== 'callback';

/** The parameters that a `Result` has, as it spells them. */
export const outputsOf = (catalog: Catalog, { parameters }: Entry): Map<string, string> =>
  spellings(
    parameters.filter(({ node }) => catalog.holdsOuts(node)).map(({ name }) => name),
    OF_RESULT,
  );

export function callOf(catalog: Catalog, entry: Entry, args: Inputs, scope: Scope): string {
  const methods = catalog.entries.filter(isMethod).map(({ name }) => name);
  const method = spellings(methods, OF_TARGET).get(entry.name);
  const names = spellings(entry.parameters.map(({ name }) => name));
  const given = entry.parameters.flatMap(({ name, node }) => {
    const type = catalog.nodes[node];
    const isOutput = type.kind === 'pointer' && type.direction === 'OUT';
    if (args[name] === undefined || (isOutput && args[name] === OUT)) return [];
    return { name: names.get(name), text: literalOf(catalog, node, args[name], scope), isOutput };
  });
  const rest = (args[REST] ?? []) as Input[];
  // The values after a format can go by position only if all before them do.
  const isInOrder = rest.length > 0 && given.length === names.size && !given.some(({ isOutput }) => isOutput);
  const words = isInOrder
    ? [...given.map(({ text }) => text), ...rest.map(plainLiteral)]
    : [
        ...given.map(({ name, text }) => `${name}=${text}`),
        ...(rest.length > 0 ? [`**${dictOf([[REST, plainLiteral(rest)]])}`] : []),
      ];
  return `target${method ? `.${method}` : `[${stringLiteral(entry.name)}]`}(${words.join(', ')})`;
}

/** What a fake gives. */
export function answerOf(catalog: Catalog, entry: Entry, answer: Answer, scope: Scope): string {
  if (answer.pass) return scope.use('PASS');
  const value = literalOf(catalog, entry.returns, answer.return, scope);
  const names = outputsOf(catalog, entry);
  const outs = entry.parameters.flatMap(({ name, node }) =>
    answer.out?.[name] === undefined ? [] : `${names.get(name)}=${literalOf(catalog, node, answer.out[name], scope)}`,
  );
  return outs.length > 0 ? `${scope.use('Result')}(${[value, ...outs].join(', ')})` : value;
}

/** By itself, with what it must import. */
export function pythonCall(catalog: Catalog, entry: Entry, args: Inputs): string {
  const used = new Set<string>();
  const use = (name: string): string => {
    used.add(name);
    return name;
  };
  const call = callOf(catalog, entry, args, { use, handle: () => undefined, place: () => undefined });
  return used.size > 0 ? `from scl_studio import ${[...used].sort().join(', ')}\n\n${call}` : call;
}

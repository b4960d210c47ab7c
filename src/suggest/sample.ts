/**
 * An API says the same few things over and over: this context is INOUT, these bytes have that count. The compiler's
 * verdict on one such parameter holds for all, so a trial needs only the functions that bring something new.
 */
import { bare, type FunctionDecl, qualifiersOf, type Type } from '../c';
import type { Model } from '../scl';
import { elementOf, parameterNames } from '../scl/fields/type-facts';
import type { Suggestion } from './suggestion';

/** The names of the functions, and of their callbacks, that others stand for. */
export function repetitions(
  model: Model,
  functions: readonly FunctionDecl[],
  suggestions: readonly Suggestion[],
): Set<string> {
  const ids = new Map<Type | string, number>();
  const signatures = new Map<Type, number>();
  const idOf = (type: Type | string): number => ids.get(type) ?? ids.set(type, ids.size).size - 1;
  const keyOf = (type: Type): string => {
    const [inner, element] = [bare(type), elementOf(type)];
    if (inner.kind === 'function') {
      if (!signatures.has(inner)) {
        const parts = [inner.returns, ...inner.parameters.map((each) => each.type)].map(keyOf);
        signatures.set(inner, idOf(`${parts}${inner.variadic}`));
      }
      return `(${signatures.get(inner)})`;
    }
    if (!element) return `${idOf(inner)}`;
    const length = inner.kind === 'array' ? `[${inner.length ?? inner.variableLength}]` : '*';
    const { const: isConst, volatile } = qualifiersOf(element);
    return `${length}${+isConst}${+volatile}${keyOf(element)}`;
  };
  const byOwner = new Map<string, Suggestion[]>();
  for (const each of suggestions) byOwner.set(each.owner, [...(byOwner.get(each.owner) ?? []), each]);
  // The user's pragmas on a typedef can tell apart what looks alike here.
  if (model.settings.some(({ root }) => root.kind === 'type' && !('fields' in bare(root.type)))) return new Set();
  const qualified = new Set(model.settings.map(({ root }) => root.name));

  const seen = new Set<string>();
  const repeated = new Set<string>();
  for (const { qualifiedName: name, name: plainName, type } of functions) {
    const types = new Map(parameterNames(type).map((each, index) => [each, keyOf(type.parameters[index].type)]));
    const names = new Map(types);
    const direct = byOwner.get(name) ?? [];
    const callbacks = direct.flatMap(
      ({ topic, pragmas }) => (topic === 'callback' && /flist.*"(\w+)"/.exec(pragmas[0])?.[1]) || [],
    );
    const own = [...direct, ...callbacks.flatMap((each) => byOwner.get(each) ?? [])];
    for (const each of [plainName, ...callbacks]) names.set(each, '');
    const pragmas = own.flatMap((each) => each.pragmas);
    const directed = pragmas
      .filter((text) => text.startsWith('scl_ptr'))
      .map((text) => text.split(',')[0].replace(/^\w+/, ''));
    const decided = new Set(own.map(({ target }) => target));
    const keys = [
      ...own.map((each) => each.pragmas.join().replace(/\w+/g, (word) => `<${names.get(word) ?? word}>`)),
      ...[...types].flatMap(([each, key]) => (decided.has(`${name}.${each}`) ? [] : key)),
      `returns ${keyOf(type.returns)} ${decided.has(`${name}()`)}`,
    ];
    const mayClash =
      qualified.has(name) ||
      new Set(directed).size < directed.length ||
      own.slice(direct.length).some(({ topic }) => topic === 'callback');
    if (!mayClash && keys.every((key) => seen.has(key))) for (const each of [name, ...callbacks]) repeated.add(each);
    else if (!mayClash) for (const key of keys) seen.add(key);
  }
  return repeated;
}

/** A call as statements for a C host program. The codec reads the arguments, so counts and names mean what they do here. */
import { Accept, type Giver } from '../../../../host/codec/accept';
import { type Cell, itemOf } from '../../../../host/codec/cells';
import { rootOf } from '../../../../host/codec/exchange';
import { conversionsOf, REST, withFormatFilled } from '../../../../host/codec/variadic';
import type { Catalog, Entry } from '../../../../host/core/catalog';
import { AT, type Input, type Inputs, isRecord, own } from '../../../../host/core/json';
import { stringLiteral } from '../../../../im/c/code';
import { CValues, integerText } from './c-values';

const SIZED: Record<string, [signed: string, unsigned: string]> = {
  l: ['long', 'unsigned long'],
  ll: ['long long', 'unsigned long long'],
  j: ['intmax_t', 'uintmax_t'],
  z: ['size_t', 'size_t'],
  t: ['ptrdiff_t', 'ptrdiff_t'],
};

const HEADERS: Record<string, RegExp> = {
  'math.h': /\b(?:NAN|INFINITY)\b/,
  'sr.h': /\bsrPoolAlloc\b/,
  'stddef.h': /\b(?:NULL|offsetof|size_t|ptrdiff_t)\b/,
  'stdint.h': /intmax_t\b/,
  'string.h': /\bmemcpy\b/,
};

/** The cells of the arguments, and the names that some pointers were given, which only a target could resolve. */
function cellsOf(catalog: Catalog, entry: Entry, args: Inputs): { root: Cell; named: Map<Cell, string> } {
  const named = new Map<Cell, string>();
  const give: Giver['give'] = (_, node, cell, value) => {
    const isNamed = node.kind === 'opaque' && typeof value === 'string' && /^@|^&?[\w:]+(\[\d+\])?$/.test(value);
    if (isRecord(value) && AT in value) named.set(cell, AT + value[AT]);
    else if (isNamed && (value.startsWith(AT) || catalog.objects.isName(value))) named.set(cell, value);
    return named.has(cell);
  };
  const context = { catalog, pointerSize: catalog.database.target.pointerSize, objects: new Map(), slotOf: () => 0 };
  const accept = new Accept(context, { give });
  const { parameters } = entry;
  const scope = { members: rootOf(entry), cell: {}, pass: parameters.length };
  for (const index of catalog.shape.rootOrder(entry).filter((each) => each < parameters.length)) {
    const { name: field, node } = parameters[index];
    accept.value(node, itemOf(scope.cell, index), own(args, field), { field, pass: 'command', scope, required: true });
  }
  accept.finish();
  return { root: scope.cell, named };
}

/** Each has the type that its conversion takes. */
function afterFormat(values: CValues, format: string, given: readonly Input[]): string[] {
  return conversionsOf(format).map(({ letter, size }, index) => {
    const value = given[index] as string | number;
    if (letter === 's') return stringLiteral(`${value}`);
    if (/[efg]/i.test(letter))
      return (
        (size === 'L' ? '(long double)' : '') +
        values.real({ kind: 'float', precision: 'double', type: 0 }, Number(value))
      );
    const isCharacter = letter === 'c' && typeof value === 'string' && value.length === 1;
    const number = isCharacter ? BigInt(value.charCodeAt(0)) : BigInt(value);
    const type = letter === 'p' ? 'void *)(size_t' : SIZED[size]?.[/[di]/.test(letter) ? 0 : 1];
    if (type) return `(${type})${integerText(number)}`;
    return number < 2n ** 31n ? `${number}` : `${number}u`;
  });
}

export function cCall(catalog: Catalog, entry: Entry, args: Inputs): string {
  const { name, parameters, returns, message } = entry;
  // This refuses values that do not suit a format.
  withFormatFilled(catalog, entry, args);
  const { root, named } = cellsOf(catalog, entry, args);
  const values = new CValues(catalog, named);
  // No header declares these for a compiler.
  if (!message && (entry.callee.kind === 'method' || entry.origin.scope === 'scl'))
    values.lines.push(`${values.declare(entry.type, name)};`);
  const words = values.members(parameters, root, {}, undefined, values.argument).map(([, text]) => text);
  if (args[REST])
    words.push(...afterFormat(values, `${args[parameters[parameters.length - 1].name]}`, args[REST] as Input[]));

  const node = returns === undefined ? undefined : catalog.nodes[returns];
  const result = node && values.fresh(message ? 'response' : 'result');
  const declaration = node && values.declare(values.types.unqualified(node.castFrom ?? node.type), result);
  const ending = message
    ? [
        ...(declaration ? [`${declaration};`] : []),
        `srStatus ${values.fresh('status')} = ${name}_send(${[...words, ...(result ? [`&${result}`] : [])].join(', ')});`,
      ]
    : [`${declaration ? `${declaration} = ` : ''}${name}(${words.join(', ')});`];
  const text = `${[...values.lines, ...ending].join('\n')}\n`;
  const needs = Object.keys(HEADERS).filter((header) => HEADERS[header].test(text));
  return needs.length > 0 ? `/* This needs ${needs.map((header) => `<${header}>`).join(', ')}. */\n${text}` : text;
}

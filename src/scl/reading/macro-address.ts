/** The address that a macro stands for: a fixed one, as `(Port *)0x4000`, or one in a variable, as `&uarts[1]`. */
import {
  bare,
  compatibleTypes,
  isRecord,
  layoutOf,
  namedFields,
  type Target,
  type Type,
  type VariableDecl,
} from '../../c';
import type { MacroAddress } from '../language/payload';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import { spell } from './arguments';
import type { Reader } from './reader';

/** Where a variable is supposed to lie, so that an address in it becomes a constant. The smallest pointers hold it. */
const BASE = 16n;

export function readAddressMacro(
  { text, tokens, span }: Argument,
  { scope, program }: Reader,
): { type: Type; address: MacroAddress; variable?: VariableDecl } {
  const expanded = scope.expand(tokens);
  const fail = (reason: string): never =>
    refuse('OBJ-3', span, `'${text}' stands for '${spell(expanded)}', ${reason}.`);
  const variables: VariableDecl[] = [];
  const placed = (base: bigint) =>
    expanded.flatMap((token, index) => {
      const isMember = ['.', '->'].includes(expanded[index - 1]?.text);
      const found = token.kind === 'identifier' && !isMember ? scope.lookup(token.text) : undefined;
      if (found?.kind !== 'variable' || found.value !== undefined) return token;
      variables.push(found);
      const pointer = `__typeof__(${token.text}) *`;
      const isC = program.unit.options.language === 'c';
      return scope.tokenize(isC ? `(*(${pointer})${base})` : `(*reinterpret_cast<${pointer}>(${base}))`);
    });
  // `&*` makes an array the address of its first element.
  const evaluate = (base: bigint) => {
    const outcome = scope.evaluate([...scope.tokenize('&*('), ...placed(base), ...scope.tokenize(')')]);
    const pointer = outcome.ok ? bare(outcome.value.type) : undefined;
    if (!outcome.ok || outcome.value.kind !== 'integer' || pointer?.kind !== 'pointer')
      return fail('which is neither a fixed address nor that of a variable');
    return { type: pointer.type, value: outcome.value.value };
  };

  const { type, value } = evaluate(BASE);
  if (bare(type).kind === 'function') fail('which is the address of a function');
  // A variable that is only measured, as by `sizeof`, does not move the address.
  if (variables.length === 0 || evaluate(2n * BASE).value === value) return { type, address: { address: `${value}` } };
  const [variable] = variables;
  const isOne = variables.every((each) => each === variable);
  const path = isOne ? pathTo(variable.type, Number(value - BASE), type, program.unit.target) : undefined;
  if (path === undefined)
    return fail(`which is not the address of '${variable.name}', or of a member or element of it`);
  return { type, address: { variable: variable.qualifiedName, path }, variable };
}

/** The part at an offset, since the host lays the variable out in its own way. Of several, the one of type `wanted`. */
function pathTo(type: Type, offset: number, wanted: Type, target: Target): string | undefined {
  const paths = partsAt(type, offset, target);
  return (paths.find((each) => compatibleTypes(each.type, wanted)) ?? paths.at(0))?.path;
}

/** Outermost first. */
function partsAt(type: Type, offset: number, target: Target): { path: string; type: Type }[] {
  if (offset < 0 || offset >= (layoutOf(type, target)?.size ?? Infinity)) return [];
  const below = (step: string, part: Type, start: number) =>
    partsAt(part, offset - start, target).map((each) => ({ ...each, path: step + each.path }));
  const found = offset === 0 ? [{ path: '', type }] : [];
  const whole = bare(type);
  if (whole.kind === 'array') {
    const size = layoutOf(whole.type, target)?.size || 1;
    const index = Math.floor(offset / size);
    return [...found, ...below(`[${index}]`, whole.type, index * size)];
  }
  const members = isRecord(whole) ? namedFields(whole).filter(({ field }) => field.bitWidth === undefined) : [];
  return [...found, ...members.flatMap(({ field, bitOffset }) => below(`.${field.name}`, field.type, bitOffset / 8))];
}

/**
 * The named values of an integer: an enum or a family of macros, found through its comment or its name. Either is a
 * guess, so the names are offered and no other value is refused.
 */
import { bare, type EnumType, isInteger, layoutOf } from '../../c';
import { isBasic } from '../../scl/fields/type-facts';
import { type Group, type Slot, typeNames } from '../evidence/slots';
import { has, LENGTH, NUMBER, plainWords } from '../evidence/words';
import { type Finding, finding, type Proposal } from '../suggestion';
import { type Context, pragma } from './context';

const COMBINED = /\b(?:combination|bit ?mask|bitwise|mask|flags|OR'?e?d|one or more)\b/i;
const NOT_CHOICES =
  /^(?:flags?|mask|options?|opts|bits|events|features|value|val|data|timeout|addr|address|offset|index|id|version|pin|time|max|min|key|block|byte|word)$/;
const NOT_MEMBERS = /^(?:mask|msk|pos|shift|max|min|count|num|size|len|length|last|offset)$/;
const MEASURED = /\bin (?:[kMG]?Hz|[mun]s|dBm?|[mu][VA]|[kM]?bps|(?:milli|micro|nano)?seconds|percent|ticks)\b/;
const MOST_VALUES = 64;

export type ValueSet = { type: EnumType; name: string } | { names: string[] };

function enumNamed(name: string, { unit }: Context): EnumType | undefined {
  const found = unit.scope.lookup(name) ?? unit.scope.lookupTag(name);
  const type = found && (found.kind === 'typedef' || found.kind === 'enum') ? bare(found) : undefined;
  return type?.kind === 'enum' && type.complete ? type : undefined;
}

const groupsByContext = new WeakMap<Context, Map<string, string[]>>();

/** The macros of each Doxygen group that holds no other group. */
function doxygenGroups(context: Context): Map<string, string[]> {
  let groups = groupsByContext.get(context);
  if (groups) return groups;
  groups = new Map();
  for (const { text, system } of context.unit.files) {
    if (system) continue;
    for (const { 1: name, index } of text.matchAll(/[@\\]defgroup\s+(\w+)/g)) {
      const body = text.slice(index + 9, text.indexOf('@}', index));
      if (!body.includes('defgroup'))
        groups.set(
          name,
          [...body.matchAll(/#\s*define\s+(\w+)\s/g)].map((match) => match[1]),
        );
    }
  }
  groupsByContext.set(context, groups);
  return groups;
}

function fromComment({ comment }: Slot, context: Context): Finding<ValueSet> | undefined {
  if (!/\b(?:one of|values? of|either|see|must be|can be)\b|[@\\](?:ref|arg)|#\w|enum/i.test(comment)) return undefined;
  const names = comment.match(/\b[A-Za-z]\w*(?:_\w+|[a-z][A-Z]\w*)\b/g) ?? [];
  for (const name of names) {
    const type = enumNamed(name, context);
    if (type) return finding({ type, name }, 'high', `Its comment refers to ${name}.`);
    const listed = comment.includes(`ref ${name}`)
      ? context.constants.integers(doxygenGroups(context).get(name) ?? [])
      : [];
    if (listed.length > 1) return finding({ names: listed }, 'high', `Its comment refers to the group ${name}.`);
  }
  if (
    !/\b(?:one of|either)\b/i.test(comment) ||
    /\b(?:such as|e\.g|for example|etc)\b|xxx|\bor (?:0|a|an|any)\b/i.test(comment)
  )
    return undefined;
  const constants = names.filter((name) => /^[A-Z\d_]+$/.test(name));
  const listed = context.constants.integers(constants);
  return listed.length > 1 && constants.every((name) => context.constants.integer(name) !== undefined)
    ? finding({ names: listed }, 'high', 'Its comment lists them.')
    : undefined;
}

function fromName(slot: Slot, group: Group, { constants }: Context): Finding<ValueSet> | undefined {
  const [alias] = typeNames(slot.field.type);
  const aliasWords =
    alias && !/int|^[usi]\d+|size|word|byte|long|char|short|bool/i.test(alias)
      ? plainWords(alias).filter((word) => word !== 't')
      : [];
  const own = aliasWords.length > 1 && aliasWords.at(-1) === slot.words.at(-1) ? aliasWords : slot.words;
  const last = own.at(-1);
  if (!last || NOT_CHOICES.test(last) || MEASURED.test(slot.comment)) return undefined;
  // What stands before its own words must be the function's or the struct's module.
  const fits = (words: readonly string[]): boolean =>
    words.slice(-own.length).join() === own.join() &&
    words.slice(0, -own.length).every((word, index) => group.words.slice(0, index + 2).includes(word));
  const [type] = constants
    .enumsEndingIn(last)
    .filter(({ words }) => fits(words))
    .sort((a, b) => b.words.length - a.words.length);
  if (type) return finding(type, 'medium', `It is named like the enum ${type.name}.`);
  const families = new Map<number, string[]>();
  for (const { name, words } of constants.withWord(last)) {
    const end = words.indexOf(last) + 1;
    if (end === words.length || NOT_MEMBERS.test(words[words.length - 1]) || !fits(words.slice(0, end))) continue;
    families.set(end, [...(families.get(end) ?? []), name]);
  }
  const longest = Math.max(...families.keys());
  const names = constants.integers(families.get(longest) ?? []);
  const prefix = names[0]?.split('_').slice(0, longest).join('_');
  return names.length > 1 && !constants.makesValues(`${prefix}_`)
    ? finding({ names }, 'medium', `It is named like the constants ${prefix}_*.`)
    : undefined;
}

export function valueSetOf(slot: Slot, group: Group, context: Context): Finding<ValueSet> | undefined {
  const { type } = slot.field;
  if (!isInteger(type) || bare(type).kind === 'enum' || isBasic(type, '_Bool')) return undefined;
  if (
    has(slot.words, LENGTH) ||
    has(slot.words, NUMBER) ||
    COMBINED.test(slot.comment) ||
    /flags|mask/.test(slot.words.join())
  )
    return undefined;
  const found = fromComment(slot, context) ?? fromName(slot, group, context);
  if (!found) return undefined;
  const { value } = found;
  const numbers =
    'names' in value
      ? value.names.map((name) => context.constants.integer(name) ?? 0)
      : value.type.enumerators.map((each) => Number(each.value));
  const bits = slot.field.member?.bitWidth ?? 8 * (layoutOf(type, context.unit.target)?.size ?? 4);
  // Single bits are meant to be combined, and one name would not show that.
  const single = [...new Set(numbers)].filter((number) => Number.isInteger(Math.log2(number))).length;
  const areBits = single > 2 && single >= numbers.filter(Boolean).length - (single > 3 ? 1 : 0);
  const fit =
    numbers.length <= MOST_VALUES && numbers.every((number) => number < 2 ** bits && number >= -(2 ** (bits - 1)));
  return fit && !areBits ? found : undefined;
}

function valuesPragma(slot: Slot, set: ValueSet): string {
  return pragma('names', slot.field.specifier, ...('names' in set ? set.names : [set.name]));
}

export function proposeValues(slot: Slot, group: Group, context: Context): Proposal | undefined {
  if (slot.field.values?.pragma || slot.field.names || slot.field.cast) return undefined;
  const found = valueSetOf(slot, group, context);
  return (
    found && {
      topic: 'values',
      confidence: found.confidence,
      reason: found.reason,
      pragmas: [valuesPragma(slot, found.value)],
    }
  );
}

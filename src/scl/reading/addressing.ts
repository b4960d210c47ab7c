/** Specifiers to the fields that they select. */
import { pointerTo, printType, type Span } from '../../c';
import { dereferenced, Field, isAnonymous, memberNamed } from '../fields/field';
import { functionRoot, type Root, typeRoot } from '../fields/root';
import { RESULT } from '../fields/settings';
import { elementOf, isErroneous, recordOf } from '../fields/type-facts';
import type { Argument } from '../language/pragma';
import { attempt, Refusal, refuse } from '../language/rules';
import { spell } from './arguments';
import { didYouMean } from './nearest';
import type { Reader } from './reader';
import { type Move, parseSpecifier, type SpecifierSyntax } from './specifier';

/** A field, and the moves on the way that assumed something of a pointer's shape, which a later pragma may give. */
export interface Selection {
  field: Field;
  assumptions: { pointer: Field; move: Move }[];
}

export function selectAbsolute(argument: Argument, reader: Reader): Selection {
  // A message or trace point goes by its macro, which must not expand.
  const first = argument.tokens.find(({ kind }) => kind === 'identifier');
  const kind = first && reader.program.named(first.text)?.kind;
  const tokens = kind === 'message' || kind === 'trace' ? argument.tokens : reader.scope.expand(argument.tokens);
  if (first && tokens.find(({ text }) => text !== '*' && text !== '(')?.kind === 'number') {
    refuse('ADDR-1', first.span, `'${first.text}' is a number. If it is the id of a message, put its scl_msg first.`);
  }
  const syntax = parseSpecifier(tokens, argument.span);
  const top = Field.top(reader.program, rootOf(syntax, argument, reader));
  const hasPayload =
    top.root.kind === 'variable' || ((kind === 'message' || kind === 'trace') && syntax.moves[0]?.kind !== '()');
  const start = hasPayload ? top.parts()[0] : top;
  if (!start) refuse('ADDR-1', syntax.headSpan, `'${top.name}' has no payload.`);
  return follow({ field: start, assumptions: [] }, syntax.moves, reader);
}

export function selectRelative(container: Selection, argument: Argument, reader: Reader): Selection {
  const { head, headSpan, pointers, moves } = parseSpecifier(reader.scope.expand(argument.tokens), argument.span);
  if (pointers > 0) refuse('GEN-1', argument.span, "A '*' stands before the name of a member or parameter.");
  return follow(container, [{ kind: '.', name: spell(head), span: headSpan }, ...moves], reader);
}

/** Whether the argument starts with the name of a member or parameter of `holder`. */
export function namesMember(holder: Field, argument: Argument, reader: Reader): boolean {
  const name = reader.scope.expand(argument.tokens).find(({ text }) => text !== '*' && text !== '(');
  return name?.kind === 'identifier' && memberNamed(holder, name.text) !== undefined;
}

function rootOf({ head, headSpan, pointers }: SpecifierSyntax, argument: Argument, reader: Reader): Root {
  const name = spell(head);
  const captured = reader.program.named(name);
  const declaration = reader.scope.lookup(name);
  if (pointers === 0 && declaration?.kind === 'function') return functionRoot(declaration);
  if (pointers === 0 && captured && captured.kind !== 'test') return captured.root;
  const parsed = reader.scope.parseType(head);
  if (!parsed.ok) {
    if (declaration?.kind === 'variable')
      refuse('ADDR-1', headSpan, `'${name}' is a variable that is not captured. Put its scl_variable first.`);
    if (declaration) refuse('ADDR-1', headSpan, `'${name}' is neither a type nor a function.`);
    return reader.undeclared('ADDR-1', name, headSpan, 'type, function or message', argument);
  }
  reader.noteNamed(parsed.value);
  let type = parsed.value;
  for (let count = 0; count < pointers; count++) type = pointerTo(type);
  return typeRoot(type);
}

function follow(start: Selection, moves: Move[], { pragma }: Reader): Selection {
  let { field } = start;
  const assumptions = [...start.assumptions];
  for (const move of moves) {
    const isPointer = field.bare.kind === 'pointer';
    const misfit = (wanted: string): never => {
      const what = field.isParameterList ? `an interface` : `of type '${printType(field.type)}'`;
      return refuse('ADDR-2', move.span, `'${move.kind}' needs ${wanted}, but '${field.specifier}' is ${what}.`);
    };
    if (move.kind === '()') {
      if (!field.isParameterList) misfit('a function');
      field = field.at([RESULT]) ?? refuse('ADDR-2', move.span, `'${field.specifier}' returns nothing.`);
      continue;
    }
    if (move.kind !== '.' || isPointer) {
      const fits = move.kind === '[]' ? elementOf(field.type) : isPointer;
      const element = fits ? field.parts()[0] : undefined;
      if (isPointer) assumptions.push({ pointer: field, move });
      field = element ?? misfit(move.kind === '[]' ? 'an array or a sized pointer' : 'a pointer to data');
    }
    if ('name' in move) {
      if (!field.isParameterList && !recordOf(field.type) && !isErroneous(field.type)) misfit('a struct or union');
      field = memberNamed(field, move.name) ?? noSuchMember(field, move.name, move.span);
      if (field.member && field.member.loc > pragma.source.loc) {
        refuse('GEN-2', move.span, `The member '${move.name}' is declared after this pragma. Move the pragma down.`);
      }
    }
  }
  return { field, assumptions };
}

function memberNames(holder: Field): string[] {
  return holder.parts().flatMap((part) => (isAnonymous(part) ? memberNames(part) : part.name || []));
}

function noSuchMember(holder: Field, name: string, span: Span): never {
  const what = holder.isParameterList ? 'parameter' : 'member';
  const owner = holder.isParameterList ? holder.name : printType(holder.type);
  const names = memberNames(holder);
  const { hint, fixes } = didYouMean(name, names, span);
  const known = names.length > 0 && names.length <= 8 ? ` It has: ${names.join(', ')}.` : '';
  return refuse('ADDR-1', span, `'${owner}' has no ${what} '${name}'.${hint || known}`, { fixes });
}

/**
 * Where a FIELD argument is looked up, in order: around the target, from the inside out. `itself` says whether the
 * target's own members come before those or after.
 */
export function holdersOf(target: Field, itself: 'first' | 'last'): Field[] {
  const isHolder = (field: Field) => field.isParameterList || recordOf(field.type);
  const around = target.lineage.slice(0, -1).filter(isHolder).reverse();
  const own = isHolder(dereferenced(target)) ? [dereferenced(target)] : [];
  return itself === 'first' ? [...own, ...around] : [...around, ...own];
}

/** The field that a FIELD argument names, or undefined if it names none. */
export function findField(
  target: Field,
  argument: Argument,
  reader: Reader,
  itself: 'first' | 'last',
): Field | undefined {
  const holder = holdersOf(target, itself).find((each) => namesMember(each, argument, reader));
  if (holder) return selectRelative({ field: holder, assumptions: [] }, argument, reader).field;

  const absolute = attempt(() => selectAbsolute(argument, reader).field);
  if (absolute instanceof Refusal) return undefined;
  const own = absolute.root.key === target.root.key ? target.lineage[0].at(absolute.path) : undefined;
  if (own) return own;
  const message = `'${argument.text}' is not part of '${target.root.name}', where '${target.specifier}' is.`;
  return refuse('ADDR-4', argument.span, message);
}

export function selectField(target: Field, argument: Argument, reader: Reader, itself: 'first' | 'last'): Field {
  const field = findField(target, argument, reader, itself);
  if (field) return field;
  const { hint, fixes } = didYouMean(argument.text, holdersOf(target, itself).flatMap(memberNames), argument.span);
  return refuse('ADDR-1', argument.span, `There is no field '${argument.text}' near '${target.specifier}'.${hint}`, {
    fixes,
  });
}

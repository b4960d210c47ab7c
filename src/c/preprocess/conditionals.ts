/** `#if` and its family. Each function takes the token indexes of a directive's `#` and of the next line. */
import type { Condition } from '../diagnostics/diagnostic';
import { badDirective } from '../diagnostics/messages';
import type { Loc } from '../model/types';
import { FLAG_BITS, nextLine } from '../source/lexer';
import type { Span } from '../source/span';
import { END, IDENTIFIER, intern, kindOf, NUMBER, spell, type Word } from '../source/words';
import { BadCondition, evaluateCondition } from './condition';
import type { Preprocessor } from './preprocessor';
import type { Group } from './reader';
import { spellCodes, Token } from './token';

const SCL = intern('_SCL');
const DEFINED = intern('defined');

function test(preprocessor: Preprocessor, name: string, hash: number, end: number, withoutScl: boolean): boolean {
  const { reader, problems } = preprocessor;
  if (name === 'else') return true;
  const at = { loc: hash + 1 + reader.shift };
  if (name !== 'if' && name !== 'elif') {
    const word = hash + 2 < end ? reader.wordAt(hash + 2) : END;
    if (kindOf(word) === IDENTIFIER) return (preprocessor.isDefined(word) && !withoutScl) !== name.endsWith('ndef');
    problems.report(badDirective, at, `#${name} needs a macro's name.`);
    return false;
  }
  let tokens = reader.tokens(hash + 2, end);
  if (withoutScl) {
    const asked = (i: number): boolean => tokens[i - 1]?.word === DEFINED || tokens[i - 2]?.word === DEFINED;
    const zero = intern('0', NUMBER);
    tokens = tokens.map((each, i) => (each.word === SCL && !asked(i) ? new Token(zero, 0, each.loc, undefined) : each));
  }
  try {
    return evaluateCondition(preprocessor, tokens, withoutScl);
  } catch (error) {
    if (!(error instanceof BadCondition)) throw error;
    if (!withoutScl) problems.report(badDirective, tokens.length > 0 ? error.token : at, error.message);
    return false;
  }
}

function enterBranch(preprocessor: Preprocessor, group: Group, name: string, hash: number, end: number): void {
  const { reader } = preprocessor;
  const taken = !group.taken && test(preprocessor, name, hash, end, false);
  let mentionsScl = false;
  for (let at = hash + 2; at < end && !group.taken; at++) mentionsScl ||= reader.wordAt(at) === SCL;
  const takenByTarget = mentionsScl ? test(preprocessor, name, hash, end, true) : taken;
  group.branches.push({ index: hash, loc: hash + reader.shift });
  if (!taken) {
    group.divertedByScl ||= takenByTarget;
    reader.skipBranch();
    return;
  }
  group.taken = true;
  const { sclOnly } = reader.trail;
  if ((!takenByTarget || group.divertedByScl) && sclOnly.length % 2 === 0) {
    sclOnly.push(reader.loc);
    group.opensSclOnly = true;
  }
}

function leaveBranch({ reader }: Preprocessor, group: Group): void {
  if (group.opensSclOnly) reader.trail.sclOnly.push(reader.loc - 1);
  group.opensSclOnly = false;
}

export function openGroup(preprocessor: Preprocessor, name: string, hash: number, end: number): void {
  const group: Group = { branches: [], taken: false, sawElse: false, divertedByScl: false, opensSclOnly: false };
  preprocessor.reader.top.groups.push(group);
  enterBranch(preprocessor, group, name, hash, end);
}

/** `#elif`, `#else` or `#endif`. */
export function continueGroup(preprocessor: Preprocessor, name: string, hash: number, end: number): void {
  const { reader, problems } = preprocessor;
  const { groups, file } = reader.top;
  const group = groups.at(-1);
  const at = { loc: hash + 1 + reader.shift };
  if (!group) {
    problems.report(badDirective, at, `#${name} has no #if.`);
    return;
  }
  leaveBranch(preprocessor, group);
  if (name === 'endif') {
    groups.pop();
    const wrapsFile = group.branches.length === 1 && group.branches[0].index === firstDirective(reader.codes);
    if (wrapsFile && end === reader.codes.length - 1) file.guard = guardOf(reader.codes, group.branches[0].index);
    return;
  }
  if (group.sawElse) problems.report(badDirective, at, `#${name} cannot follow #else.`);
  group.sawElse ||= name === 'else';
  enterBranch(preprocessor, group, name, hash, end);
}

function firstDirective(codes: Int32Array): number {
  const second = nextLine(codes, 0);
  return second === 3 && spellCodes(codes, 1, 3) === 'pragma once' ? second : 0;
}

function guardOf(codes: Int32Array, hash: number): Word | undefined {
  const text = spellCodes(codes, hash + 1, nextLine(codes, hash));
  const name = /^(?:ifndef |if ?! ?defined[ (]+)([A-Za-z_$][\w$]*)[ )]*$/.exec(text)?.[1];
  return name === undefined ? undefined : intern(name);
}

/** At the end of a file. */
export function closeGroups(preprocessor: Preprocessor): void {
  const { groups, file } = preprocessor.reader.top;
  for (const group of groups) leaveBranch(preprocessor, group);
  // A comment that never ends has swallowed the #endif, and is reported itself.
  if (groups.length === 0 || file.source.tokens.openComment !== undefined) return;
  const { loc } = groups[groups.length - 1].branches[0];
  preprocessor.problems.report(badDirective, { loc, last: loc + 1 }, 'This conditional has no #endif.');
}

/** The branches that led to the present place in its file. */
export function conditionsHere(preprocessor: Preprocessor): (spanOf: (loc: Loc) => Span) => Condition[] {
  const { top, codes } = preprocessor.reader;
  const conditions = top.groups.slice(-32).flatMap(({ branches }) =>
    branches.slice(-512).map(({ index, loc }) => {
      const end = nextLine(codes, index);
      const words = new Set(Array.from(codes.subarray(index + 2, end), (code) => code >> FLAG_BITS));
      const macros = [...words]
        .filter((word) => kindOf(word) === IDENTIFIER && word !== DEFINED)
        .map((word) => ({ name: spell(word), defined: preprocessor.isDefined(word) }));
      return { loc, text: `#${spellCodes(codes, index + 1, end)}`, taken: loc === branches.at(-1)?.loc, macros };
    }),
  );
  return (spanOf) => conditions.map(({ loc, ...rest }) => ({ ...rest, line: spanOf(loc).line }));
}

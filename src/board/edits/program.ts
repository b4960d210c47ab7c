/** Where the include and the two calls go in a project's program. */

import {
  type Block,
  closing,
  type Definition,
  definitions,
  isConditional,
  lineStart,
  nextLine,
  outermost,
  type Source,
} from '../survey/code';
import { SCHEDULER } from '../survey/links';
import type { Survey } from '../survey/survey';
import { indentAt, type Place, type Step } from './steps';

/** Where a function stops going forward: at its endless loop, at the start of the scheduler, or at its end. */
interface Settling {
  within: Definition;
  at: number;
  kind: 'loop' | 'scheduler' | 'end';
  /** The loop's body, if it has braces. */
  body?: Block;
}

/** A statement's start has the end of another before it, and not the head of an `if`. */
const STATEMENT = '(?<=(?:^|[;}])\\s*)';
const FOREVER = 'while\\s*\\(\\s*(?:1[uU]?|true|TRUE|pdTRUE)\\s*\\)';
const LOOP = new RegExp(
  `${STATEMENT}(?:(?:${FOREVER}|for\\s*\\(\\s*;\\s*;\\s*\\))|do(?=\\s*\\{\\s*\\}\\s*${FOREVER}))\\s*(\\{)?`,
  'g',
);
const CALL = new RegExp(`${STATEMENT}(?:return\\s+)?(\\w+)\\s*\\(`, 'g');
/** A loop with no braces that does nothing. */
const IDLE = /^\w+\s*\([^()]*\)\s*(?:continue|(?:tight_loop_contents|__NOP)\s*\(\s*\))?\s*;/;
/** Of other kernels, for which there is no port: the user's own task must poll. */
const OTHER_SCHEDULER = /^(?:tx_kernel_enter|MX_ThreadX_Init|OSStart)\b/;
const DEEPEST = 3;

/** A loop that a `break` of its own leaves is a wait, and not the main loop. */
function endsItself(code: string, body: Block): boolean {
  let text = code.slice(body.open + 1, body.close);
  for (
    let inner = /\b(?:for|while|switch|do)\b[^{]*\{/.exec(text);
    inner;
    inner = /\b(?:for|while|switch|do)\b[^{]*\{/.exec(text)
  ) {
    const end = closing(text, inner.index + inner[0].length - 1);
    text = text.slice(0, inner.index) + (end < 0 ? '' : text.slice(end));
  }
  return /\bbreak\b/.test(text);
}

/** Where the statement starts that has the scheduler's start within it, as an `if` that checks for the tasks does. */
function startOfScheduling({ source, open, close }: Definition, own: string): number | undefined {
  let at = source.code.slice(open + 1, close).search(SCHEDULER);
  if (at < 0) return undefined;
  for (;;) {
    const end = Math.max(own.lastIndexOf(';', at - 1), own.lastIndexOf('}', at - 1));
    const start = end + 1 + own.slice(end + 1).search(/\S/);
    if (end < 0 || !/^else\b/.test(own.slice(start))) return open + 1 + start;
    at = end;
  }
}

function settling(survey: Survey, within: Definition, depth = 0): Settling {
  const { code } = within.source;
  const base = within.open + 1;
  const own = outermost(code, within);
  const all = [...own.matchAll(LOOP)].map(({ 0: head, 1: brace, index }): Settling => {
    const open = base + index + head.length - 1;
    return { within, at: base + index, kind: 'loop', body: brace ? { open, close: closing(code, open) } : undefined };
  });
  // A loop under a condition is as a rule a test or a calibration, which the build leaves out.
  const sure = all.filter(({ at }) => !isConditional(code, base, at));
  const loops = sure.length > 0 || depth > 0 || within.name !== 'main' ? sure : all;
  const loop = loops.find(({ body }) => !body || !endsItself(code, body));
  const scheduling = startOfScheduling(within, own);
  for (const { 0: call, 1: name, index } of own.matchAll(CALL)) {
    if (base + index >= Math.min(loop?.at ?? Infinity, scheduling ?? Infinity)) break;
    if (OTHER_SCHEDULER.test(call)) return { within, at: base + index, kind: 'scheduler' };
    // CubeMX's `main` often hands over to a function of the user's, and never reaches its own loop.
    const callee =
      depth < DEEPEST &&
      !/^(?:if|for|while|switch)$/.test(name) &&
      survey.sources.flatMap((source) => definitions(source, name))[0];
    const inner = callee ? settling(survey, callee, depth + 1) : undefined;
    if (
      inner?.kind === 'scheduler' ||
      (inner?.body &&
        !isConditional(code, base, base + index) &&
        !/\breturn\b/.test(inner.within.source.code.slice(inner.body.open, inner.body.close)))
    )
      return inner;
  }
  if (scheduling !== undefined && scheduling <= (loop?.at ?? Infinity))
    return { within, at: scheduling, kind: 'scheduler' };
  const last = new RegExp(`${STATEMENT}return\\b[^;]*;\\s*$`).exec(own);
  // A program must settle somewhere, so its last loop may be the main one after all. A sketch goes on to `loop`.
  const lastLoop = depth === 0 && within.name !== 'setup' ? loops.at(-1) : undefined;
  return loop ?? lastLoop ?? { within, at: last ? base + last.index : within.close, kind: 'end' };
}

interface Section {
  name: string;
  /** The offsets of its two comments. */
  begin: number;
  end: number;
}

/** CubeMX keeps only what lies between its markers when it generates the file again. Users delete some of them. */
function userSections({ text }: Source): Section[] {
  return [...text.matchAll(/\/\* USER CODE BEGIN (.+?) \*\/[\s\S]*?(?=\/\* USER CODE END )/g)].map(
    ({ 0: whole, 1: name, index }) => ({
      name,
      begin: index,
      end: index + whole.length,
    }),
  );
}

const COMMENT_LINE = /^\s*(?:\/\/|\/\*(?! USER CODE).*\*\/\s*$)/;
const INDENT = /(?<=[\r\n])[ \t]+(?=[^\s#])/;

/** Before the statement, the marker or the closing brace at `at`. A statement keeps the comments above it. */
function before({ text, code }: Source, at: number): Place {
  let start = lineStart(text, at);
  if (/\S/.test(text.slice(start, at))) return { at, indent: '', mark: 'c' };
  const indent = indentAt(text, at);
  if (code[at] === '}') {
    const inner = INDENT.exec(code.slice(openingOf(code, at), at))?.[0];
    return { at: start, indent: inner ?? indent + (INDENT.exec(code)?.[0] ?? '  '), mark: 'c' };
  }
  const above = (): number => lineStart(text, start - 2);
  while (code[at] !== ' ' && start > 1 && COMMENT_LINE.test(text.slice(above(), start))) start = above();
  return { at: start, indent, mark: 'c' };
}

function openingOf(code: string, close: number): number {
  let at = close;
  for (let depth = 1; depth > 0 && at > 0; ) depth += code[--at] === '}' ? 1 : code[at] === '{' ? -1 : 0;
  return at;
}

type Spot = Pick<Step, 'path' | 'place' | 'words'>;

/** Before `at`, or in a file of CubeMX's at the end of the last section that starts after `from` and ends before it. */
function spot(source: Source, from: number, at: number, words: string): Spot {
  const { path, code } = source;
  const sections = userSections(source);
  const around = sections.find(({ begin, end }) => begin < at && at < end);
  const isUsers = around && (code[at] === '}' || /\S/.test(code.slice(around.begin, at)));
  const section = isUsers ? around : (sections.findLast(({ begin, end }) => begin > from && end < at) ?? around);
  // CubeMX writes only C, so a copy in C++ is the user's.
  const isRewritten = /\.c$/i.test(path) && sections.some(({ end }) => end > from) && sections[0].begin < at;
  if (!section)
    return {
      path,
      words,
      place: isRewritten ? undefined : before(source, at),
    };
  return {
    path,
    words: `${words}, in USER CODE ${section.name}`,
    place: before(source, section === around ? at : section.end),
  };
}

function includeSpot({ source, start }: Definition): Spot {
  const { path, code } = source;
  const section = userSections(source).find(({ name }) => name === 'Includes');
  if (section)
    return { path, words: 'In USER CODE Includes', place: { at: lineStart(code, section.end), indent: '', mark: 'c' } };
  // After the last include that is under no condition and in no braces, or the condition that holds it.
  let [depth, at, isPending] = [0, 0, false];
  const head = code.slice(0, Math.min(start, ...[code.indexOf('{')].filter((brace) => brace >= 0)));
  for (const { 1: word, index } of head.matchAll(/^[ \t]*#[ \t]*(if|endif|include)/gm)) {
    depth += word === 'if' ? 1 : word === 'endif' ? -1 : 0;
    isPending ||= word === 'include';
    if (depth === 0 && isPending) [at, isPending] = [nextLine(code, index), false];
  }
  // An include that ends in an open comment must not be followed by ours.
  const isInComment = source.text.lastIndexOf('/*', at - 1) > source.text.lastIndexOf('*/', at - 1);
  const first = lineStart(code, Math.max(0, code.search(/\S/)));
  return {
    path,
    words: 'With the includes',
    place: { at: at === 0 || isInComment ? first : at, indent: '', mark: 'c' },
  };
}

/** Last in the loop, unless a pass may leave early. */
function pollSpot(source: Source, body: Block, skips: RegExp, name: string): Spot {
  const { code } = source;
  const isSkipped = skips.test(code.slice(body.open, body.close));
  const first = body.open + 1 + code.slice(body.open + 1).search(/\S/);
  if (!isSkipped || code[first] === '#') return spot(source, body.open, body.close, `At the end of ${name}`);
  return { path: source.path, words: `At the start of ${name}`, place: before(source, first) };
}

export interface ProgramSpots {
  include: Spot;
  start: Spot;
  poll: Spot;
  /** The poll brings a loop of its own. */
  needsLoop?: boolean;
}

export const BY_HAND: ProgramSpots = {
  include: { words: 'In the file that has the main loop' },
  start: { words: 'Once, after the clocks and the link’s peripheral are set up' },
  poll: { words: 'In the main loop, or in a task that runs often' },
};

export function programSpots(survey: Survey, entry: Definition): ProgramSpots {
  const { within, at, kind, body } = settling(survey, entry);
  const { source, name } = within;
  const where = {
    loop: `Before the loop of ${name}()`,
    scheduler: 'Before the scheduler starts',
    end: `At the end of ${name}()`,
  };
  const [loop] = entry.name === 'setup' && kind === 'end' ? definitions(source, 'loop') : [];
  const inLoop = loop && settling(survey, loop);
  const polled = inLoop?.body && inLoop.within.source.path === source.path ? inLoop.body : body;
  const start = spot(source, within.open, at, where[kind]);
  const spots = { include: includeSpot(within), start };
  if (polled) return { ...spots, poll: pollSpot(source, polled, /\bcontinue\b/, 'the main loop') };
  if (loop) return { ...spots, poll: pollSpot(source, loop, /\breturn\b/, 'loop()') };
  const idles = kind === 'end' ? name === 'main' : kind === 'loop' && IDLE.test(source.code.slice(at, within.close));
  return idles
    ? { ...spots, poll: { ...start, words: 'Next, since the program only idles there' }, needsLoop: true }
    : { ...spots, poll: BY_HAND.poll };
}

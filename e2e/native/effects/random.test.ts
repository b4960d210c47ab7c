/** What `src/effects` says of random functions, against what gcc's instrumentation sees them do. */
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { compileOptions, MemoryFileSystem } from '../../../src/c';
import {
  type Atom,
  type Pointee,
  Program,
  pointeeAt,
  type Quantity,
  SourceReader,
  type Summary,
} from '../../../src/effects';
import { fixture } from '../../support/fixtures';
import { Random } from '../../support/random/generator';
import { runOk, scratch } from '../../support/run';
import { trials } from '../../support/trials';
import { randomFunctions } from './random-functions';

const FACTS = ['read', 'written', 'readFirst', 'kept', 'freed'] as const;
const REGIONS = ['a', 'b', 'box->data', 'box'];

type Seen = [read: number, written: number, readFirst: number, kept: number, freed: number, end: number, bytes: string];
type Call = [index: number, n: number, mode: number, count: number, hooked: number, ...regions: Seen[]];

async function watched(files: Record<string, string>): Promise<Call[]> {
  const cwd = scratch(files);
  const renames = ['memmove', 'memset', 'free'].map((name) => `-D${name}=watched_${name}`);
  await runOk('gcc', ['-c', '-w', '-fsanitize=thread', '-fno-builtin', ...renames, 'even.c', 'odd.c'], { cwd });
  await runOk('gcc', ['-O1', '-o', 'watch', 'watcher.c', 'even.o', 'odd.o'], { cwd });
  return (await runOk(join(cwd, 'watch')))
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

function worth({ constant, terms }: Quantity, call: Call): number {
  const [, n, mode, count] = call;
  const atom = (each: Atom): number => {
    if (each.kind === 'quotient') return Math.floor(worth(each.of, call) / each.by);
    if (each.kind === 'member') return { 8: count, 12: 0 }[each.offset];
    return each.kind === 'parameter' ? { 3: n, 4: mode }[each.index] : Number.NaN;
  };
  return terms.reduce((sum, each) => sum + each.factor * atom(each.atom), constant);
}

function falsehoods(pointee: Pointee, region: number, calls: Call[]): string[] {
  const seen = (call: Call) => call[5 + region] as Seen;
  const isWritten = (call: Call, start: number, end: number) =>
    end <= start || seen(call)[6].slice(start, end) === '1'.repeat(end - start);
  const { extents, filled, mustWrite, mayWrite } = pointee;
  const checks = {
    ...Object.fromEntries(
      FACTS.map((name, at) => {
        const { answer } = pointee[name];
        return [
          `${name} is ${answer}`,
          answer === 'unknown' || calls.some((call) => seen(call)[at]) === (answer === 'yes'),
        ];
      }),
    ),
    extents: calls.every((call) => extents.every((extent) => seen(call)[5] <= Math.max(0, worth(extent, call)))),
    filled: !filled || calls.every((call) => isWritten(call, 0, worth(filled, call))),
    mustWrite: calls.every((call) => mustWrite.every(([start, end]) => isWritten(call, start, end))),
    mayWrite:
      !mayWrite ||
      calls.every((call) =>
        [...seen(call)[6]].every((bit, at) => bit === '0' || mayWrite.some(([start, end]) => start <= at && at < end)),
      ),
  };
  return Object.entries(checks).flatMap(([name, holds]) => (holds ? [] : `${REGIONS[region]}: ${name}`));
}

it('finds no false fact in random functions', async () => {
  const wrong: string[] = [];
  const tally = { facts: 0, unknown: 0, buffers: 0, limited: 0 };
  for (let seed = 1; seed <= trials(1, 60); seed++) {
    const { files: sources, texts } = randomFunctions(new Random(seed), 400);
    const files = { ...fixture('effects'), ...sources };
    const calls = await watched(files);
    const reader = new SourceReader(new MemoryFileSystem(files));
    const read = Object.keys(sources).map((path) => reader.read(path, compileOptions({ target: 'x86-64' })));
    expect(read.flatMap(({ skipped }) => skipped)).toEqual([]);
    const program = new Program(read);
    for (const [index, text] of texts.entries()) {
      const own = calls.slice(index * 64, (index + 1) * 64);
      const [a, b, box] = (program.summaryOf(`f${index}`) as Summary).parameters;
      const pointees = [a, b, pointeeAt(box, 0), box];
      const found = pointees.flatMap((pointee, region) => falsehoods(pointee, region, own));
      const { answer } = pointeeAt(box, 24).called;
      if (answer !== 'unknown' && own.some((call) => call[4]) !== (answer === 'yes')) found.push(`called is ${answer}`);
      const callees = [...text.matchAll(/= f(\d+)/g)].map(([, callee]) => texts[Number(callee)]);
      if (found.length > 0) wrong.push([found.join('; '), text, ...callees].join('\n'));
      for (const pointee of pointees) {
        tally.facts += FACTS.length;
        tally.unknown += FACTS.filter((name) => pointee[name].answer === 'unknown').length;
        tally.buffers += Number(pointee.read.answer === 'yes' || pointee.written.answer === 'yes');
        tally.limited += Number(pointee.extents.length > 0);
      }
    }
  }
  const [unknown, limited] = [tally.unknown / tally.facts, tally.limited / tally.buffers];
  console.log(
    `Of ${tally.facts} facts, ${(100 * unknown).toFixed(1)}% are unknown. ${(100 * limited).toFixed(1)}% of the memory that is used has a limit.`,
  );
  expect(
    wrong
      .sort((x, y) => x.length - y.length)
      .slice(0, 8)
      .join('\n'),
  ).toBe('');
  // Calling everything unknown would be true too.
  expect(unknown).toBeLessThan(0.2);
  expect(limited).toBeGreaterThan(0.5);
});

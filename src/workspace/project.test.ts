import { expect, it } from 'vitest';
import { type CompileOptions, Compiler, compileOptions, MemoryFileSystem } from '../c';
import type { Project } from '../project';
import { following, withBuildFlags } from './project';
import { DEFAULT_SETTINGS, guessesOf } from './settings';
import { asSketch } from './sketch';
import { addStandIn, withGuessedDirectories, withoutSpentStandIns } from './stand-ins';
import { bytesOf, workspaceOf } from './testing/workspaces';
import { applyChange } from './workspace';

const project = (options: Partial<CompileOptions>, doubts: string[] = []): Project => ({
  file: 'Makefile',
  kind: 'make',
  root: '.',
  configurations: ['all'],
  configuration: 'all',
  options: compileOptions({ target: 'avr', ...options }),
  sources: [],
  toolchain: 'gnu',
  lto: false,
  notes: ['A source is missing.', ...doubts],
  doubts,
});

it('a build’s flags replace a define of the same name and keep the user’s others', () => {
  const joined = withBuildFlags(
    compileOptions({ target: 'avr', defines: ['A=1', 'B'] }),
    compileOptions({ defines: ['A=2'] }),
  );
  expect(joined).toEqual(compileOptions({ target: 'avr', defines: ['B', 'A=2'] }));
});

it('a build file that is read again takes back what it gave, and keeps what the user changed', () => {
  const first = following(DEFAULT_SETTINGS, project({ defines: ['DEBUG', 'RATE=1', 'UNWANTED'] }));
  const edited = { ...first, compile: { ...first.compile, defines: ['DEBUG', 'RATE=9', 'MINE'] } };
  const { compile } = following(edited, project({ target: 'msp430', defines: ['NDEBUG', 'RATE=2', 'UNWANTED'] }));
  expect([compile.target, compile.defines]).toEqual(['msp430', ['NDEBUG', 'RATE=9', 'MINE']]);
});

it('a build file ends the guesses, but for what it leaves open', () => {
  const guessed = withGuessedDirectories(DEFAULT_SETTINGS, ['other-chip']);
  expect(guessesOf(guessed).any).toBe(true);
  const read = following(guessed, project({}));
  expect([guessesOf(read).any, read.compile.includeDirectories]).toEqual([false, []]);
  expect(guessesOf(following(read, project({}, ['Not run.']))).notes).toEqual(['Not run.']);
});

it('a stand-in goes when the real header comes, unless the user has written in it', () => {
  const empty = workspaceOf({ 'a.h': '' });
  const standing = applyChange(empty, addStandIn(empty, 'stand-ins/os/port.h'));
  const arrived = applyChange(standing, { write: new Map([['kernel/os/port.h', bytesOf('int real;')]]) });
  expect(withoutSpentStandIns(arrived, ['kernel/os/port.h'])).toMatchObject({
    remove: ['stand-ins/os/port.h'],
    settings: { compile: { includeDirectories: [] } },
  });
  const written = applyChange(arrived, { write: new Map([['stand-ins/os/port.h', bytesOf('int mine;')]]) });
  expect(withoutSpentStandIns(written, ['kernel/os/port.h'])).toBeUndefined();
});

it('a sketch’s headers compile as C++ after Arduino.h, and a library’s examples change nothing', () => {
  const dropped = workspaceOf({ 'radio/radio.ino': '', 'radio/a.h': 'boolean tune(byte band, uint16_t step = 1);\n' });
  const { files, settings } = applyChange(dropped, asSketch(dropped) ?? {});
  const compiler = new Compiler(new MemoryFileSystem(Object.fromEntries(files)));
  expect([compiler.compile('radio/a.h', settings.compile).diagnostics, guessesOf(settings).any]).toEqual([[], true]);
  expect(asSketch(workspaceOf({ 'radio/examples/scan/scan.ino': '', 'radio/a.h': '' }))).toBeUndefined();
});

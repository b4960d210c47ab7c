import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { unzipSync, zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { WorkspaceError } from '../error';
import { collect } from '../import/collect';
import { finish, Pacer } from '../pacing';
import { bytesOf, textsOf, workspaceOf } from '../testing/workspaces';
import type { Workspace } from '../workspace';
import { exportedFiles, readWorkspaceZip, writeManifest } from './archive';
import { writeZip } from './write';

const fixture = (name: string) => new Uint8Array(readFileSync(new URL(`../fixtures/${name}`, import.meta.url)));
const exportZip = (workspace: Workspace) => new Uint8Array(Buffer.concat(finish(writeZip(exportedFiles(workspace)))));
const sourceOf = (path: string, bytes: Uint8Array) => ({ path, size: bytes.length, read: async () => bytes });
const withManifest = (manifest: unknown) => zipSync({ 'scl-workspace.json': bytesOf(JSON.stringify(manifest)) });

describe('an exported workspace', () => {
  it('of version 1 opens', () => {
    const { name, topLevel, settings, files } = readWorkspaceZip(fixture('exported-1.zip'));
    expect([name, topLevel]).toEqual(['Pump', ['inc/pump.h']]);
    expect(settings).toEqual(JSON.parse(Buffer.from(fixture('stored-1.json')).toString()).workspaces[0].settings);
    expect([...files.keys()]).toEqual(['inc/pump.h', 'inc/units.h']);
    expect(Buffer.from(files.get('inc/units.h') ?? []).toString('latin1')).toBe('/* °C */\r\n');
  });

  it('of version 2 opens, and each is written again with its own version', () => {
    const { settings } = readWorkspaceZip(fixture('exported-2.zip'));
    expect(settings).toMatchObject({
      project: { file: 'Makefile', taken: { defines: ['RATE=10'] } },
      im: { link: 'stm32-hal:huart2', rtos: 'freertos', runtimeSettings: { SR_RX_SIZE: 512 }, python: true },
      watch: { paths: ['pump_speed'], period: 10 },
    });
    for (const version of [1, 2]) {
      const written = writeManifest(readWorkspaceZip(fixture(`exported-${version}.zip`)));
      expect(JSON.parse(Buffer.from(written).toString()).version).toBe(version);
    }
  });

  it('gives back any bytes under any name, to the command line and to the Studio', async () => {
    const path = fc.stringMatching(/^[a-zµ温 ]{1,6}(\/[a-z]{1,4})?\.(h|txt|bin)$/);
    const content = fc.oneof(
      fc.uint8Array(),
      fc
        .uint8Array({ minLength: 1 })
        .map((seed) => Uint8Array.from({ length: 270_000 }, (_, at) => seed[at % seed.length])),
    );
    const property = fc.asyncProperty(fc.dictionary(path, content, { maxKeys: 4 }), async (contents) => {
      const files = new Map(Object.entries(contents));
      const zip = exportZip(workspaceOf({}, { files }));
      const { 'scl-workspace.json': _, ...unzipped } = unzipSync(zip);
      const imported = await collect([sourceOf('w.zip', zip)], new Pacer());
      for (const found of [readWorkspaceZip(zip).files, imported.files, new Map(Object.entries(unzipped))]) {
        expect([...found.keys()].sort()).toEqual([...files.keys()].sort());
        for (const [name, bytes] of files) expect(Buffer.compare(found.get(name) ?? bytesOf('?'), bytes)).toBe(0);
      }
    });
    await fc.assert(property, { seed: 1, numRuns: 15 });
  });

  it('opens when it was unpacked and zipped again, with Zip64 and a folder around it', () => {
    expect(readWorkspaceZip(fixture('rezipped.zip'))).toEqual(readWorkspaceZip(fixture('exported-1.zip')));
  });

  it('is refused or unchanged, whichever byte is damaged or wherever it is cut', () => {
    const zip = fixture('exported-1.zip');
    const intact = readWorkspaceZip(zip);
    for (let at = 0; at < zip.length; at++) {
      expect(() => readWorkspaceZip(zip.subarray(0, at))).toThrow(WorkspaceError);
      let outcome;
      try {
        outcome = readWorkspaceZip(zip.with(at, zip[at] ^ 0x15));
      } catch (error) {
        expect(error).toBeInstanceOf(WorkspaceError);
        continue;
      }
      expect(outcome).toEqual(intact);
    }
  });

  it.each([
    [withManifest({ version: 3, name: 'x' }), 'from a newer SCL Studio'],
    [
      withManifest({ version: 1, name: 'x', topLevel: ['a.h'] }),
      "names the top-level header 'a.h', which is not there",
    ],
    [
      withManifest({ version: 1, name: 'x', settings: { compile: { define: [] } } }),
      'at settings.compile. Unrecognized key: "define"',
    ],
    [withManifest({ version: 1, name: 'x', settings: { im: { modes: { f: 'SP' } } } }), 'at settings.im.modes.f'],
    [withManifest({ version: 1, name: 'x', settings: { im: { maxPayload: -1 } } }), 'at settings.im.maxPayload'],
    [zipSync({ 'scl-workspace.json': bytesOf('{') }), 'is not valid JSON'],
    [zipSync({ 'a.h': bytesOf('') }), 'has no scl-workspace.json'],
    [bytesOf('int a;'), 'The file is not a zip.'],
    [fixture('password.zip'), 'is protected by a password'],
    ...['../a.h', 'a/../../b.h', '/etc/a.h', 'C:\\a.h', '..\\a.h'].map(
      (path) => [zipSync({ [path]: bytesOf('') }), 'leaves its root'] as const,
    ),
  ])('case %# is refused with its cause', (zip, cause) => {
    expect(() => readWorkspaceZip(zip)).toThrow(cause);
  });

  it('is refused by its stated sizes before it is unpacked, and for unpacking to more than it states', () => {
    const zip = Buffer.from(
      zipSync({ 'scl-workspace.json': writeManifest(workspaceOf({})), 'a.h': new Uint8Array(9000) }),
    );
    const sizeAt = zip.lastIndexOf('PK\x01\x02') + 24;
    zip.writeUInt32LE(2 ** 30, sizeAt);
    expect(() => readWorkspaceZip(zip)).toThrow("'a.h' has 1,024 MiB, and the limit is 64 MiB a file.");
    zip.writeUInt32LE(10, sizeAt);
    expect(() => readWorkspaceZip(zip)).toThrow("'a.h' cannot be unpacked");
  });
});

describe('an import', () => {
  it('keeps source and build files, and says why it skips the rest', async () => {
    const texts = {
      'sdk/a.H': 'int a;',
      'sdk/vector': '#pragma once\n',
      'sdk/build/compile_commands.json': '[]',
      'sdk/Makefile': 'include rules.mk\n',
      'sdk/README': '# include the rules\n',
      'sdk/lib.a': '',
      'sdk/inner.zip': '',
      'sdk/.git/x.h': '',
      'sdk/blob.h': '\x7fELF\x02\x01\0\0\0\0\0\0\x01\0\0\0',
    };
    const { name, files, skipped } = await collect(
      Object.entries(texts).map(([path, text]) => sourceOf(path, bytesOf(text))),
      new Pacer(),
    );
    expect(name).toBe('sdk');
    expect(Object.keys(textsOf(files))).toEqual([
      'sdk/a.H',
      'sdk/vector',
      'sdk/build/compile_commands.json',
      'sdk/Makefile',
    ]);
    expect(Object.fromEntries(skipped)).toEqual({
      'Not source: .a': ['sdk/lib.a'],
      'Not source: .zip': ['sdk/inner.zip'],
      'Not source: no extension': ['sdk/README'],
      'Not text': ['sdk/blob.h'],
      'Version control and system files': ['sdk/.git/x.h'],
    });
  });

  it('stops reading when it is cancelled', async () => {
    const cancelling = new AbortController();
    let reads = 0;
    const read = async () => {
      if (++reads === 20) cancelling.abort();
      return bytesOf('');
    };
    const sources = Array.from({ length: 1000 }, (_, n) => ({ path: `${n}.h`, size: 0, read }));
    await expect(collect(sources, new Pacer(cancelling.signal))).rejects.toMatchObject({ name: 'AbortError' });
    expect(reads).toBeLessThan(100);
  });
});

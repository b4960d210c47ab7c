import { readFileSync } from 'node:fs';
import { crc32 } from 'node:zlib';
import { zipSync } from 'fflate';
import { describe, expect, it } from 'vitest';
import { encodeText } from '../../c/source/writing';
import { collect } from '../import/collect';
import { finish, Pacer } from '../pacing';
import { bytesOf, textsOf } from '../testing/workspaces';
import { listZip } from './read';

/** Entries with any bytes for a name, and no UTF-8 flag: each is written under a stand-in of the same length. */
function zipOf(entries: { name: Uint8Array | string; text?: string; extra?: Record<number, Uint8Array> }[]) {
  const names = entries.map(({ name }) => Buffer.from(name));
  const standIn = (index: number) => 'QWXYZ'[index].repeat(names[index].length);
  const zip = Buffer.from(
    zipSync(Object.fromEntries(entries.map(({ text = '', extra }, at) => [standIn(at), [bytesOf(text), { extra }]]))),
  );
  for (const [signature, nameAt] of [
    ['PK\x03\x04', 30],
    ['PK\x01\x02', 46],
  ] as const) {
    let at = -1;
    for (const name of names) {
      at = zip.indexOf(signature, at + 1);
      name.copy(zip, at + nameAt);
    }
  }
  return zip;
}

const contents = (zip: Uint8Array) =>
  textsOf(new Map(finish(listZip(zip)).map(({ path, extract }) => [path, finish(extract())])));
const imported = (zip: Uint8Array) =>
  collect([{ path: 'a.zip', size: zip.length, read: async () => zip }], new Pacer());

it('passes over an entry for the root', () => {
  expect(contents(zipOf([{ name: '/' }, { name: 'a.h', text: 'a' }]))).toEqual({ 'a.h': 'a' });
});

it.each(['exported-1.zip', 'rezipped.zip'])('reads %s behind bytes that its offsets do not count', (name) => {
  const zip = readFileSync(new URL(`../fixtures/${name}`, import.meta.url));
  expect(contents(Buffer.concat([bytesOf('#!/bin/sh\nexec unzip "$0"\n'), zip]))).toEqual(contents(zip));
});

describe('a name', () => {
  const unicodePath = (of: string, name: string) => {
    const field = Buffer.concat([Buffer.from([1, 0, 0, 0, 0]), Buffer.from(name)]);
    field.writeUInt32LE(crc32(of), 1);
    return { 28789: field };
  };

  it("comes from Info-ZIP's Unicode Path field, unless the entry was renamed since", () => {
    const zip = zipOf([
      { name: '______.h', extra: unicodePath('______.h', 'датчик.h') },
      { name: 'new.h', extra: unicodePath('old.h', 'öld.h') },
    ]);
    expect(Object.keys(contents(zip))).toEqual(['датчик.h', 'new.h']);
  });

  it.each([
    ['shift_jis', ['表.h']],
    ['shift_jis', ['ソース/センサ.h', 'ADC用.h']],
    ['shift_jis', ['温度.h']],
    ['shift_jis', ['sdk/設定/config.h', 'sdk/ﾃﾞｰﾀ.h']],
    ['gbk', ['驱动/温度传感器.h']],
    ['gbk', ['硬件/led.h', '系统/sys.h']],
  ] as const)('is read in %s: %j', (page, names) => {
    const zip = zipOf(names.map((name) => ({ name: encodeText(name, page) })));
    expect(Object.keys(contents(zip))).toEqual(names);
  });

  it.each([
    ['Gr\x94\xe1e.h', 'Größe.h'],
    ['f\x81r.h', 'für.h'],
    ['\x9abung/donn\x82es.h', 'Übung/données.h'],
    ['ch\x83teau.h', 'château.h'],
    ['caf\x82.h', 'café.h'],
    ['se\xa4al.h', 'señal.h'],
  ])('is read in code page 437: %j', (bytes, name) => {
    expect(Object.keys(contents(zipOf([{ name: Buffer.from(bytes, 'latin1') }])))).toEqual([name]);
  });
});

describe('a path that comes twice', () => {
  const twice = (name: string, second: string) =>
    zipOf([
      { name, text: 'first' },
      { name, text: second },
      { name: 'b.h', text: 'b' },
    ]);

  it.each(['.DS_Store', 'notes.pdf', 'LICENSE'])('does no harm if %s is skipped', async (name) => {
    expect(textsOf((await imported(twice(name, 'second'))).files)).toEqual({ 'b.h': 'b' });
  });

  it('is read if both are the same, and else refused', async () => {
    expect(textsOf((await imported(twice('a.h', 'first'))).files)).toEqual({ 'a.h': 'first', 'b.h': 'b' });
    await expect(imported(twice('a.h', 'other'))).rejects.toThrow("The zip has 'a.h' twice.");
  });
});

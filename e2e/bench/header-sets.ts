/** The large sets of headers that Debian has, each with a declaration in it to edit beside. */
import { readdirSync } from 'node:fs';

export interface HeaderSet {
  name: string;
  includes: string[];
  flags: string[];
  clangFlags: string[];
  captures: string[];
  /** A type that it declares. */
  type: string;
  edited: { path: string; function: string };
}

const MINGW = '/usr/share/mingw-w64/include';

export const headerSets = (): HeaderSet[] => [
  {
    name: 'windows.h',
    includes: ['windows.h'],
    flags: ['--target=mingw64', `-I${MINGW}`],
    clangFlags: ['--target=x86_64-w64-mingw32', '-isystem', MINGW],
    captures: ['GetTickCount', 'Sleep', 'MulDiv', 'GetSystemTime', 'SetCursorPos'],
    type: 'DWORD',
    edited: { path: `${MINGW}/winbase.h`, function: 'GetComputerNameA' },
  },
  {
    name: 'the OpenSSL set',
    includes: [
      // That one only says that it is obsolete.
      ...readdirSync('/usr/include/openssl').flatMap((name) => (name === 'asn1_mac.h' ? [] : `openssl/${name}`)),
      'sodium.h',
      'sqlite3.h',
      'png.h',
    ],
    flags: ['--target=x86-64', '-I/usr/include', '-I/usr/include/x86_64-linux-gnu'],
    clangFlags: [],
    captures: ['RAND_status', 'OpenSSL_version_num', 'sodium_init', 'sqlite3_sleep', 'png_access_version_number'],
    type: 'sqlite3_int64',
    edited: { path: '/usr/include/sqlite3.h', function: 'sqlite3_release_memory' },
  },
];

/** The `n`th of a project's headers that include the set. */
export function topLevelHeader({ includes, captures, type }: HeaderSet, n: number): string {
  return [
    `/* Module ${n}. */`,
    `#ifndef MODULE${n}_H`,
    `#define MODULE${n}_H`,
    ...includes.map((name) => `#include <${name}>`),
    `#define MODULE${n}_MAX ${n}`,
    `int module${n}_set(${type} value);`,
    ...[`module${n}_set`, ...(n === 0 ? captures : [])].map((name) => `#pragma scl_function(${name})`),
    '#endif\n',
  ].join('\n');
}

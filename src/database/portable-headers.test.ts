import { describe, expect, it } from 'vitest';
import { compileOptions, type FileSystem, MemoryFileSystem, matchCase, normalizePath } from '../c';
import { buildDatabase } from './build';

const CAPTURE = 'int f(size_type n);\n#pragma scl_function(f)\n';
const TYPES = '#pragma once\ntypedef struct { int n; } size_type;\n';

function carried(files: FileSystem, header: string, includeDirectories: string[] = []) {
  const options = compileOptions({ includeDirectories: includeDirectories.map((path) => ({ path, system: false })) });
  const { includes, database, diagnostics } = buildDatabase({ files, headers: [header], options });
  expect(diagnostics.filter(({ severity }) => severity === 'error')).toEqual([]);
  const texts = [...includes].map(([path, bytes]) => [path, new TextDecoder().decode(bytes)]);
  return { headers: database?.setup.headers, texts: Object.fromEntries(texts) };
}

// Windows and macOS give a file's own case as its real path; FAT under Linux gives what was asked for.
describe.each([true, false])('on a file system that ignores case (with real paths: %s)', (hasRealPaths) => {
  function caseless(texts: Record<string, string>): FileSystem {
    const memory = new MemoryFileSystem(texts);
    const real = (path: string) => matchCase(memory, '.', normalizePath(path)) ?? path;
    return {
      read: (path) => memory.read(real(path)),
      list: (path) => memory.list(real(path)),
      realPath: hasRealPaths ? real : undefined,
    };
  }

  it('a header that is included under two spellings is carried once, whole', () => {
    const files = caseless({ 'a.h': `#include "Types.h"\n#include "types.h"\n${CAPTURE}`, 'types.h': TYPES });
    expect(carried(files, 'a.h').texts).toEqual({
      'a.h': `#include "types.h"\n#include "types.h"\n${CAPTURE}`,
      'types.h': TYPES,
    });
  });

  it('so is one that the command line spells otherwise', () => {
    const files = caseless({
      'inc/api.h': `#ifndef API\n#define API\n#include <API.h>\n#include <Sub/Types.h>\n${CAPTURE}#endif\n`,
      'inc/sub/types.h': TYPES,
    });
    expect(carried(files, 'Inc/Api.h', ['INC'])).toEqual({
      headers: ['api.h'],
      texts: {
        'api.h': `#ifndef API\n#define API\n#include <api.h>\n#include <sub/types.h>\n${CAPTURE}#endif\n`,
        'sub/types.h': TYPES,
      },
    });
  });
});

it('headers are read from a UNC path, and carried without it', () => {
  const disk = { '//server/share/app/a.h': `#include <t.h>\n${CAPTURE}`, '//server/share/sdk/t.h': TYPES };
  const files = { read: (path: string) => disk[path] && new TextEncoder().encode(disk[path]), list: () => [] };
  const { texts } = carried(files, '\\\\server\\share\\app\\a.h', ['\\\\server\\share\\app\\..\\sdk']);
  expect(Object.keys(texts)).toEqual(['a.h', 't.h']);
});

import { describe, expect, it } from 'vitest';
import { type CompileOptions, compileOptions, formatDiagnostic, MemoryFileSystem, PRESET_NAMES } from '../../../src/c';
import { buildDatabase } from '../../../src/database/build';
import { sampleHeaders, solvedHeaders } from './solved';

function build(headers: Record<string, string>, options: Partial<CompileOptions>) {
  return buildDatabase({
    files: new MemoryFileSystem(headers),
    headers: Object.keys(headers),
    options: compileOptions(options),
  });
}

describe.each(['c', 'c++'] as const)('the samples as %s', (language) => {
  it('warn only of what the exercises are to decide', () => {
    const { diagnostics, database } = build(sampleHeaders(), { language });
    expect(
      diagnostics.map(formatDiagnostic).filter((text) => !/warning: .*(f_sclwiz_|pointer_union_t)/.test(text)),
    ).toEqual([]);
    expect(database?.messages).toHaveLength(5);
    expect(database?.testUnits).toHaveLength(language === 'c' ? 2 : 3);
  });

  it.each(PRESET_NAMES)("keep only the warning of the union's char pointer once solved, for %s", (target) => {
    const { diagnostics } = build(solvedHeaders(), { language, target });
    expect(diagnostics.map(formatDiagnostic)).toEqual([expect.stringMatching(/m_charptr.*\[DEF-1\]/)]);
  });
});

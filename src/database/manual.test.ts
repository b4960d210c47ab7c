/** Compiles every example of docs/diagnostics.md and docs/pragmas.md, so each rule is broken once and kept once. */
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { Compiler, compileOptions, formatDiagnostic, hasErrors, MemoryFileSystem } from '../c';
import { PRAGMAS, resolveUnit, usageOf } from '../scl';
import { RETIRED_RULES, RULE_FAMILIES } from '../scl/language/rules';
import { bind } from './bind';
import { describeUnit } from './describe';

const page = (name: string) => readFileSync(new URL(`../../docs/${name}`, import.meta.url), 'utf8');

function diagnose(text: string, start: string) {
  const headers = (/^\/\/ \w+\.h/.test(text) ? text : `// main.h\n${text}`).split(/^\/\/ (?=\w+\.h)/m).slice(1);
  const files = new MemoryFileSystem();
  const compiled = headers.map((header) => {
    const [path, ...flags] = header.slice(0, header.indexOf('\n')).split(' ');
    files.write(path, start + header.slice(header.indexOf('\n')));
    const language = flags.includes('--c++') ? 'c++' : 'c';
    return {
      path,
      options: compileOptions({ language, overrides: { bigEndian: flags.includes('--targ_big_endian') } }),
    };
  });
  const models = compiled.map(({ path, options }) => resolveUnit(new Compiler(files).compile(path, options)));
  const own = models.flatMap((model) => [...model.unit.diagnostics, ...model.diagnostics]);
  return hasErrors(own) ? own : [...own, ...bind(models.map((model) => describeUnit(model))).diagnostics];
}

describe('docs/diagnostics.md', () => {
  const entries = page('diagnostics.md')
    .split(/^## /m)
    .flatMap((section) => {
      const [head, ...rules] = section.split(/^### /m);
      const shared = /```c\n(.*?)```/s.exec(head)?.[1] ?? '';
      return rules.map((text) => ({
        code: text.split('\n')[0],
        text,
        shared,
        diff: /```diff\n(.*?)```/s.exec(text)?.[1],
      }));
    });

  it('has every rule, with an example unless it is checked only at run time', () => {
    const codes = Object.entries(RULE_FAMILIES).flatMap(([family, count]) => {
      return Array.from({ length: count }, (_, index) => `${family}-${index + 1}`);
    });
    expect([...entries.map(({ code }) => code), ...RETIRED_RULES].sort()).toEqual(codes.sort());
    expect(entries.filter(({ diff, text }) => !diff !== text.includes('**Run time.**'))).toEqual([]);
  });

  describe.each(entries.filter(({ diff }) => diff))('$code', ({ code, text, shared, diff = '' }) => {
    const compile = (without: string) => {
      const lines = diff.split('\n').filter((line) => !line.startsWith(without));
      return diagnose(lines.map((line) => line.slice(1)).join('\n'), code === 'HDR-1' ? '' : `#pragma once\n${shared}`);
    };

    it('is broken by the - lines', () => {
      const found = compile('+');
      const severity = text.includes('**Warning.**') ? 'warning' : 'error';
      const kinds = new Set(found.map((each) => `${each.severity} ${each.code}`));
      expect([...kinds], found.map(formatDiagnostic).join('\n')).toEqual([`${severity} ${code}`]);
      expect(found).toHaveLength(1);
    });

    it('is kept by the + lines', () => {
      expect(compile('-').map(formatDiagnostic)).toEqual([]);
    });
  });
});

describe('docs/pragmas.md', () => {
  const text = page('pragmas.md');

  it.each([...PRAGMAS.values()])('gives the form of $name, and an example', (definition) => {
    const section = text.split(/^#+ /m).find((each) => each.startsWith(`${definition.name}\n`));
    expect(section).toContain(`\`${usageOf(definition)}\``);
    expect(section).toContain(`#pragma ${definition.name}(`);
  });

  it('has only examples that compile without a warning', () => {
    const examples = [...text.matchAll(/```(c|cpp)\n(.*?)```/gs)];
    expect(examples.length).toBeGreaterThan(PRAGMAS.size);
    for (const [, language, example] of examples) {
      const header = `// main.h ${language === 'cpp' ? '--c++' : '--c'}\n${example}`;
      expect(diagnose(header, '#pragma once').map(formatDiagnostic), example).toEqual([]);
    }
  });
});

/** The chip's flash and RAM, as the project's linker script or Keil's project gives them. */
import { baseName } from '../../c/source/file-system';
import type { Memory, Region } from './board';
import type { Survey } from './survey';

const UNITS: Record<string, number> = { K: 2 ** 10, M: 2 ** 20 };

/** The region that the script puts a section in. One whose length is an expression is not known. */
function regionOf(script: string, section: string, usual: string): Region | undefined {
  const name = new RegExp(`\\.${section}\\b[^{]*\\{[^}]*\\}\\s*>\\s*(\\w+)`).exec(script)?.[1] ?? usual;
  const line = new RegExp(
    `\\b${name}\\b[^:\\n]*:\\s*ORIGIN\\s*=\\s*(0x[\\da-f]+)\\s*,\\s*LENGTH\\s*=\\s*(0x[\\da-f]+|\\d+)([KM]?)\\s*$`,
    'im',
  );
  const [, origin, length, unit] = line.exec(script) ?? [];
  return origin ? { origin, size: Number(length) * (UNITS[unit.toUpperCase()] ?? 1) } : undefined;
}

/** Keil gives a start and a size, or a first and a last address. */
function keilRegion(project: string, name: string): Region | undefined {
  const [, origin, joint, end] =
    new RegExp(`\\b${name}\\((0x[\\da-f]+) *([,-]) *(0x[\\da-f]+)\\)`, 'i').exec(project) ?? [];
  return origin ? { origin, size: joint === ',' ? Number(end) : Number(end) - Number(origin) + 1 } : undefined;
}

export function memoryOf(survey: Survey, chip: string | undefined): Memory {
  const { project } = survey.input;
  const build = survey.text(project?.file);
  if (project?.kind === 'keil') return { flash: keilRegion(build, 'IROM'), ram: keilRegion(build, 'IRAM') };
  // A project for several chips has a script for each.
  const isForAnother = (path: string): boolean => {
    const named = /STM32\w\d[\dA-Z]\d/i.exec(baseName(path))?.[0].toUpperCase();
    return !!named && !!chip && !chip.startsWith(named);
  };
  const rank = (path: string): number =>
    2 * Number(build.includes(baseName(path))) + Number(/flash/i.test(baseName(path)));
  const named = survey.input.paths.filter((path) => /\.ld$/i.test(path) && build.includes(baseName(path)));
  const scripts = [...survey.near(/\.ld$/i), ...named]
    .filter((path) => !isForAnother(path))
    .sort((a, b) => rank(b) - rank(a))
    .map((path) => survey.text(path).replace(/\/\*[\s\S]*?\*\//g, ''));
  const found = scripts.map((text) => ({ flash: regionOf(text, 'text', 'FLASH'), ram: regionOf(text, 'bss', 'RAM') }));
  return found.find(({ ram }) => ram) ?? {};
}

/** The chips that an SDK serves, by its folders and by the macros that choose a device's header. */
import type { CompileOptions } from '../../c/options/options';
import { decodeFile } from '../../c/source/encoding';
import { baseName } from '../../c/source/file-system';
import { processorOf } from '../flags/processor';
import { commandForChip } from '../model/chips';
import { hasOwnMain, isAside, isVendors } from '../model/ownership';
import { foldersOf, groupByName, isHeader, isSketch } from '../model/paths';
import type { Files } from './includes';

/** A family's name and a number, as in `rp2350`, `esp32s3` or `ARM_CM4F`. */
const PART_NUMBER = /^([a-z][a-z_-]+)\d/i;
const DEVICE_BRANCH = /#\s*(?:el)?if\s+defined\s*\(?\s*(\w+)[^\n]*\n\s*#\s*include\s*["<]([^">]+)/g;
const LARGEST_SELECTOR = 60_000;

const known = new WeakMap<Files, Set<string>>();

/** The names of folders that stand side by side for different chips: they are known as chips, or hold the same headers. */
export function chipFolders(files: Files): ReadonlySet<string> {
  const names = known.get(files) ?? new Set<string>();
  if (known.has(files)) return names;
  known.set(files, names);
  const siblings = new Map<string, Set<string>>();
  const note = (place: string, name: string): void =>
    void siblings.set(place, (siblings.get(place) ?? new Set<string>()).add(name));
  const headers = [...files.keys()].filter(isHeader);
  for (const folder of foldersOf(headers))
    if (commandForChip(baseName(folder))) note(folder.replace(/[^/]*$/, ''), baseName(folder));
  for (const parts of headers.map((path) => path.split('/'))) {
    for (const [at, name] of parts.slice(0, -1).entries()) {
      const family = PART_NUMBER.exec(name)?.[1];
      if (family) note(parts.with(at, `${family}*`).join('/'), name);
    }
  }
  for (const group of siblings.values()) if (group.size > 1) for (const name of group) names.add(name);
  return names;
}

/** Whether a folder is the chip's, or its family's: `STM32F4xx` is for `STM32F407xx`, but `esp32` not for `esp32s3`. */
export function isFor(chip: string, folder: string): boolean {
  const [name, family] = [chip.toLowerCase(), folder.toLowerCase()];
  const stem = /^(.*\d)x+(?:_|$)/.exec(family)?.[1];
  return stem ? name.startsWith(stem) : name === family;
}

export interface Chip extends Pick<CompileOptions, 'target' | 'defines' | 'undefines'> {
  name: string;
  /** The project's CMake or its start-up file names this one, and no other. */
  isLikely?: boolean;
}

const ARDUINO_CHIPS = { ATmega328P: 'Uno, Nano', ATmega2560: 'Mega', ATmega32U4: 'Leonardo, Micro' };

/** For the Arduino IDE or for PlatformIO. A library's sketches are examples. */
export function hasSketch(files: Files): boolean {
  const isForArduino = ([path, bytes]: [string, Uint8Array]): boolean =>
    baseName(path) === 'platformio.ini' ? /^\s*framework\s*=\s*arduino/m.test(decodeFile(bytes).text) : isSketch(path);
  return (
    [...files].some((file) => isForArduino(file) && !isAside(file[0].replace(/^[^/]*/, ''))) &&
    !hasOwnMain([...files.keys()])
  );
}

function arduinoChips(): Chip[] {
  return Object.entries(ARDUINO_CHIPS).map(([chip, boards]) => {
    const { defines, undefines } = processorOf('avr-gcc', [`-mmcu=${chip.toLowerCase()}`]);
    return {
      name: `${chip} (${boards})`,
      target: 'avr',
      undefines,
      defines: [...defines, 'ARDUINO_ARCH_AVR', 'F_CPU=16000000L'],
    };
  });
}

function namedAmong(files: Files, chips: readonly string[]): string | undefined {
  const own = [...files].filter(([path]) => ![isVendors, isAside].some((is) => is(path.replace(/^[^/]*/, ''))));
  const words = own.flatMap(([path, bytes]) =>
    baseName(path) === 'CMakeLists.txt'
      ? decodeFile(bytes).text.split(/\W+/)
      : (/startup_(\w+)\.s$/i.exec(path)?.[1] ?? []),
  );
  const lower = new Set(words.map((word) => word.toLowerCase()));
  const named = chips.filter((chip) => lower.has(chip.toLowerCase()));
  return named.length === 1 ? named[0] : undefined;
}

export function chipsIn(files: Files): Chip[] {
  const byName = groupByName(files.keys());
  const macros = new Set<string>();
  for (const [path, bytes] of files) {
    if (!isHeader(path) || bytes.length > LARGEST_SELECTOR) continue;
    for (const [, macro, header] of decodeFile(bytes).text.matchAll(DEVICE_BRANCH))
      if (commandForChip(macro) && byName.has(baseName(header).toLowerCase())) macros.add(macro);
  }
  const folders = [...chipFolders(files)].filter((folder) => ![...macros].some((macro) => isFor(macro, folder)));
  const likely = namedAmong(files, [...macros]);
  const chips = [...macros, ...folders].sort().map((name): Chip => {
    const [compiler = '', ...flags] = commandForChip(name) ?? [];
    const { target = 'default', defines, undefines } = processorOf(compiler, flags);
    return {
      name,
      target,
      undefines,
      defines: macros.has(name) ? [...defines, name] : defines,
      ...(name === likely && { isLikely: true }),
    };
  });
  return hasSketch(files) ? [...chips, ...arduinoChips()] : chips;
}

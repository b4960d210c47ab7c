/** An object's name gives its id, so that another process can find it with nothing but the name. */
import { crc32OfText } from '../../wire/crc32';

/** Lower ids are those of objects that last only for a call. */
export const FIRST_NAMED = 0x2000000;
const NAMES = 2 ** 28;
/** An id's last two bits. A part is what a member of another object was given, and goes with that. */
const Sort = { own: 0, lent: 1, part: 2 } as const;

export const isLent = (id: number): boolean => id % 2 === 1;
export const isLasting = (id: number): boolean => id >= FIRST_NAMED;
export const isPart = (id: number): boolean => isLasting(id) && id % 4 === Sort.part;

export const freshId = (sort: keyof typeof Sort): number =>
  FIRST_NAMED + 4 * Math.floor(Math.random() * NAMES) + Sort[sort];

/** For an object that nobody named, as in `tray#k3f09a`. The label, a field or a type, is only for the reader. */
export const madeUpName = (label: string, id: number): string =>
  `${label.match(/[A-Za-z_]\w*/g)?.at(-1) ?? 'object'}#${(id - FIRST_NAMED).toString(36)}`;

/** Splits a place such as `tray.cells[2]` into the object and the rest. */
export function parsePlace(text: string): { id: number; name: string; rest: string } | undefined {
  const match = /^([A-Za-z_]\w*(?:#([\da-z]{1,6}))?)([.[+].*)?$/.exec(text);
  if (!match) return undefined;
  const [, name, digits, rest = ''] = match;
  const number = digits ? Number.parseInt(digits, 36) : 4 * (crc32OfText(name) % NAMES);
  return number < 4 * NAMES ? { id: FIRST_NAMED + number, name, rest } : undefined;
}

/** The tables and the memory through which the runtime finds a side's stubs. */
import { allCalls } from '../../wire/calls';
import type { WireHashes } from '../../wire/hash';
import { comment, hex, type Lines, paragraphs } from '../c/code';
import type { Amount } from './memory';
import type { Side } from './side';

/** What a HELLO, a WELCOME or a hash needs beyond the framing. */
const SMALLEST_SLOT = 16;

/** The needs that may be the largest: every distinct expression, and the largest plain number. */
function candidates(side: Side): { name: string; amount: Amount }[] {
  let largest = { name: 'the greeting', amount: { expression: `${SMALLEST_SLOT}`, bytes: SMALLEST_SLOT } };
  const others = new Map<string, typeof largest>();
  for (const slot of side.slots) {
    if (!/^\d*$/.test(slot.amount.expression))
      others.set(slot.amount.expression, others.get(slot.amount.expression) ?? slot);
    else if (slot.amount.bytes > largest.amount.bytes) largest = slot;
  }
  return [largest, ...others.values()];
}

export const largestNeed = (side: Side): { name: string; amount: Amount } =>
  candidates(side).reduce((most, each) => (each.amount.bytes > most.amount.bytes ? each : most));

/** Of one slot on a bare-metal target. SR_SLOT_SIZE is the rule. */
export const slotBytes = (side: Side): number =>
  Math.ceil((3 * side.database.target.pointerSize + 24 + 9 + largestNeed(side).amount.bytes) / 8) * 8;

/** With the default settings. SR_SLOTS is the rule. */
export const allSlotsBytes = (side: Side): number => slotBytes(side) * (side.callsOut ? 3 : 1);

/** The IM's static memory on a bare-metal target. */
export const bufferBytes = (side: Side): number => allSlotsBytes(side) + side.staticBytes;

function control(side: Side, name: string): Lines {
  const id = `${side.names.prefix}id`;
  return [
    `static int ${name}(srCall *${side.call}, srU32 ${id})`,
    '{',
    `switch (${id}) {`,
    ...side.controls.flatMap(({ id, lines }) => [`case ${id}:`, ...lines, 'return 1;']),
    'default:',
    'return 0;',
    '}',
    '}',
  ];
}

/** Gives the module's definition, and adds what must follow it. */
export function moduleLines(side: Side, hashes: WireHashes): Lines {
  const { names, options, database } = side;
  const isHost = side.name === 'host';
  const interfaces = allCalls(database)
    .filter((entry) => entry.callee.kind === 'callback' || side.modeOf(entry) !== '')
    .map((entry) => ({ name: entry.name, suid: entry.suid, hash: hashes.ofFunction(entry) }))
    .sort((a, b) => a.suid - b.suid);
  const firstSuid = interfaces[0]?.suid ?? 0;
  const consecutive = interfaces.every(({ suid }, index) => suid === firstSuid + index);

  const groups: Lines[] = [];
  /** Defines something if it is `wanted`, and gives its name or else 0. */
  const part = (word: string, wanted: boolean, lines: (name: string) => Lines): string => {
    if (!wanted) return '0';
    const name = names.global(word);
    groups.push(lines(name));
    return name;
  };
  const table = (
    word: string,
    type: string,
    wanted: boolean,
    row: (entry: (typeof interfaces)[number]) => string,
  ): string =>
    part(word, wanted && interfaces.length > 0, (name) => [
      `static const ${type} ${name}[] = {`,
      ...interfaces.map(row),
      '};',
    ]);

  const entries = table(
    'entries',
    'srEntry',
    true,
    ({ name, suid, hash }) => `{${side.stubs.get(suid) ?? 0}, ${hex(hash)}}, ${comment(`${suid}: ${name}`)}`,
  );
  const suids = table('suids', 'srU32', !consecutive, ({ suid }) => `${suid},`);
  const entryNames = table('names', 'char *const', isHost, ({ name }) => `"${name}",`);
  const controlName = part('control', side.controls.length > 0, (name) => control(side, name));
  const greeted = part('greeted', side.greeting.length > 0, (name) => {
    side.calling.push([`static void ${name}(void)`, '{', ...side.greeting, '}']);
    return [`static void ${name}(void);`];
  });
  const largest = part('largest', true, (name) => [
    '/* As large as the most that one call needs. */',
    'typedef union {',
    ...candidates(side).map(
      (slot, index) => `char ${names.prefix}need${index + 1}[${slot.amount.expression}]; ${comment(slot.name)}`,
    ),
    `} ${name};`,
  ]);
  const [slotSize, slots] = [`SR_SLOT_SIZE(sizeof(${largest}))`, `SR_SLOTS(${side.callsOut ? 1 : 0})`];
  // Two dimensions, since a product could wrap in a 16-bit size_t.
  const memory = part('memory', true, (name) => [
    `static srUInt ${name}[${slots}][SR_SLOT_STRIDE(${slotSize}) / sizeof(srUInt)];`,
  ]);

  const hostPart = part('host', isHost, (name) => [`static const srHostPart ${name} = {${entryNames}, ${greeted}};`]);

  const flags = [
    (side.stubs.size > 0 || side.controls.length > 0) && 'srIM_SERVES',
    !isHost && !options.disableAccessClass && 'srIM_ACCESS_CLASS',
  ];
  return paragraphs(...groups, [
    `static srModule ${side.module} = {`,
    `0, 0, ${flags.filter(Boolean).join(' | ') || 0},`,
    `${slots}, ${slotSize}, ${memory},`,
    `${hex(hashes.digest())}, /* the digest */`,
    `${side.maxPayload}UL, /* the maximum payload */`,
    `${firstSuid}, ${interfaces.length}, ${entries}, ${suids},`,
    `${controlName}, ${hostPart === '0' ? 0 : `&${hostPart}`}`,
    '};',
    `SR_AT_START(${names.global('attach')}, srAttach(&${side.module}))`,
  ]);
}

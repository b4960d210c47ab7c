/** The flash and RAM that `firmware/` takes, by cause. Flash is for a Cortex-M at -Os, with unused sections collected. */
import { baseName } from '../../c/source/file-system';
import { isShared, type NodeId } from '../../scl/language/payload';
import { allCalls } from '../../wire/calls';
import { mostElements, sizeOf } from '../../wire/tally';
import { BARE_METAL_SHARING } from '../source/changes';
import { largestNeed, slotBytes } from '../source/module';
import type { Side } from '../source/side';
import { watchBytes } from '../source/variables';
import { tokensOf } from './definitions';
import type { Part } from './join';
import { type Board, RUNTIME_SETTINGS, type SettingName, settingOf } from './settings';

export type Cause =
  | 'runtime'
  | 'port'
  | 'stubs'
  | 'frame'
  | 'receive ring'
  | 'send ring'
  | 'pool'
  | 'arena'
  | 'trace queue'
  | 'watch'
  | 'task stack';

export interface Cost {
  cause: Cause;
  label: string;
  flash: number;
  ram: number;
  /** The key of `runtimeSettings` that sets the buffer, its value in force, and its limits. */
  setting?: { name: SettingName; value: number; least: number; most: number };
  /**
   * For the frame: the interface that needs the most, and its largest pointer, whose pragma has the maximum. `path` is
   * the parameter's name, or `return`, and then members' names.
   */
  largest?: { interface: string; pointer?: { path: string[]; max: number; bytes: number } };
}

export interface Estimate {
  flash: number;
  ram: number;
  /** Only what this IM has. */
  costs: Cost[];
}

/** Measured with GCC 12. */
const FLASH_PER_TOKEN = { runtime: 0.62, port: 0.5, stubs: 0.48 };
/** The state of each part, in pointers, besides its buffers: one of SR_IO_SIZE, and one of half that. */
const STATE_WORDS = 41;
const PORT_WORDS = 4;
const RTT_WORDS = 50;
const TASK_WORDS = 130;
/** SR_CHECK_ROOM, besides a second slot. */
const CHECK_BYTES = 2848;
/** SR_WATCH_BUFFER on a target of 8 or 16 bits. */
const SMALL_WATCH_BUFFER = 96;

type Pointer = NonNullable<NonNullable<Cost['largest']>['pointer']>;

export function largestPointer({ database }: Side, name: string): Pointer | undefined {
  const found: Pointer[] = [];
  const seen = new Set<NodeId>();
  const visit = (id: NodeId, path: string[]): void => {
    const node = database.nodes[id];
    if (seen.has(id) || isShared(node)) return;
    seen.add(id);
    if (node.kind === 'pointer' && (node.sized || node.string)) {
      const max = mostElements(node);
      found.push({ path, max, bytes: max * sizeOf(database, node.element) });
    }
    if ('element' in node) visit(node.element, path);
    if ('members' in node) for (const each of node.members) visit(each.node, each.name ? [...path, each.name] : path);
  };
  const entry = allCalls(database).find((each) => each.name === name);
  for (const parameter of entry?.parameters ?? []) visit(parameter.node, [parameter.name]);
  if (entry?.returns !== undefined) visit(entry.returns, ['return']);
  return found.sort((a, b) => b.bytes - a.bytes)[0];
}

export function estimate(side: Side, board: Board, source: string, linked: Part[]): Estimate {
  const word = side.database.target.pointerSize;
  const value = (name: SettingName): number => settingOf(board, name);
  const code = (text: string, cause: keyof typeof FLASH_PER_TOKEN): number =>
    Math.round(tokensOf(text.replace(/^#.*/gm, '')).length * FLASH_PER_TOKEN[cause]);
  const textOf = (isPort: boolean): string =>
    linked
      .filter(({ path }) => path.startsWith('ports/') === isPort)
      .flatMap(({ definitions }) => definitions.flatMap(({ text, names }) => (names.length > 0 ? text : [])))
      .join('');
  const has = (file: string): boolean => linked.some(({ path }) => baseName(path) === file);
  const setting = (name: SettingName, inForce = value(name)): Cost['setting'] => {
    const { least, most } = RUNTIME_SETTINGS[name];
    return { name, value: inForce, least, most };
  };
  const buffer = (cause: Cause, label: string, name: SettingName, isThere: boolean): Cost[] =>
    isThere ? [{ cause, label, flash: 0, ram: value(name), setting: setting(name) }] : [];

  const shares = Boolean(side.routines.sharing.state);
  const [hasTask, link] = [board.rtos !== 'none', board.kind.id];
  const depth = value('SR_CALL_DEPTH') || (side.callsOut ? 3 : 1);
  const { name } = largestNeed(side);
  const slot = slotBytes(side) + (shares ? value('SR_SHARED_FRAME') - BARE_METAL_SHARING.frame : 0);
  const samples = board.settings.SR_WATCH_BUFFER ?? (word < 4 ? SMALL_WATCH_BUFFER : value('SR_WATCH_BUFFER'));
  const watch: Cost = {
    cause: 'watch',
    label: 'Watch buffers (2)',
    flash: 0,
    ram: watchBytes(samples, value('SR_WATCH_PARTS')),
    setting: setting('SR_WATCH_BUFFER', samples),
  };
  const costs: Cost[] = [
    {
      cause: 'runtime',
      label: 'Runtime',
      flash: code(textOf(false), 'runtime'),
      ram: STATE_WORDS * word + Math.ceil(1.5 * value('SR_IO_SIZE')),
    },
    {
      cause: 'port',
      label: 'Port',
      flash: code(textOf(true), 'port'),
      ram: ((link === 'rtt' ? RTT_WORDS : PORT_WORDS) + (hasTask ? TASK_WORDS : 0)) * word,
    },
    {
      cause: 'stubs',
      label: 'Stubs and proxies',
      flash: code(source, 'stubs'),
      ram: side.staticBytes - (shares ? BARE_METAL_SHARING.arena : 0) - (side.variables ? watchBytes() : 0),
    },
    {
      cause: 'frame',
      label: depth > 1 ? `Frame slots (${depth})` : 'Frame slot',
      flash: 0,
      ram: depth * (value('SR_CHECKED') ? 2 * slot + CHECK_BYTES : slot),
      setting: setting('SR_CALL_DEPTH', depth),
      largest: { interface: name, pointer: largestPointer(side, name) },
    },
    // Arduino and ESP-IDF have their own.
    ...buffer('receive ring', 'Receive ring', 'SR_RX_SIZE', link !== 'arduino' && link !== 'esp-idf'),
    ...buffer('send ring', 'Send ring', 'SR_TX_SIZE', link === 'rtt'),
    ...buffer('pool', 'Pool', 'SR_POOL_SIZE', has('pool.c')),
    ...buffer('arena', 'Arena of shared objects', 'SR_ARENA_SIZE', shares),
    ...buffer('trace queue', 'Trace queue', 'SR_TRACE_QUEUE_SIZE', has('tracing.c')),
    ...(side.variables ? [watch] : []),
    ...buffer('task stack', "The task's stack", 'SR_TASK_STACK', hasTask),
  ];
  const sum = (key: 'flash' | 'ram'): number => costs.reduce((total, cost) => total + cost[key], 0);
  return { flash: sum('flash'), ram: sum('ram'), costs };
}

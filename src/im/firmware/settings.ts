/** What `firmware/` is generated for: the link, the RTOS and the runtime's settings. */
import { nearestHint } from '../../scl/reading/spelling';
import { type ImOptions, RTOS_NAMES, type Rtos } from '../options';
import { type Link, type LinkId, parseLink } from './links';

interface Setting {
  /** As in srconfig.h and palboard.h. Absent where the IM or the RTOS decides. */
  initial?: number;
  least: number;
  most: number;
}

const MOST_BYTES = 2 ** 24;
const bytes = (initial: number, least: number): Setting => ({ initial, least, most: MOST_BYTES });

export const RUNTIME_SETTINGS = {
  SR_RX_SIZE: { initial: 256, least: 32, most: 32768 },
  SR_TX_SIZE: { initial: 128, least: 32, most: 32768 },
  SR_POOL_SIZE: bytes(1024, 8),
  SR_ARENA_SIZE: bytes(2048, 64),
  SR_TRACE_QUEUE_SIZE: bytes(512, 16),
  SR_WATCH_BUFFER: { initial: 768, least: 32, most: 16384 },
  SR_WATCH_PARTS: { initial: 16, least: 1, most: 255 },
  SR_WATCH_LATE_MS: { initial: 20, least: 0, most: 60000 },
  SR_TASK_STACK: bytes(2048, 512),
  SR_TASK_PRIORITY: { least: 0, most: 255 },
  SR_CALL_DEPTH: { least: 1, most: 64 },
  SR_SHARED_FRAME: { initial: 128, least: 96, most: 32768 },
  SR_CALLBACK_SLOTS: { initial: 4, least: 1, most: 32 },
  SR_SUBSCRIBERS: { initial: 4, least: 1, most: 255 },
  SR_TASKS: { initial: 4, least: 1, most: 255 },
  SR_TEXT_SIZE: bytes(128, 16),
  SR_IO_SIZE: { initial: 32, least: 1, most: 16384 },
  SR_TIMEOUT_MS: { initial: 5000, least: 1, most: 2 ** 31 - 1 },
  SR_CHECKED: { initial: 0, least: 0, most: 1 },
  SR_EVENTS: { initial: 0, least: 0, most: 1 },
  SR_LINK_ALL: { initial: 0, least: 0, most: 1 },
  SR_WRAP_UNDER_LTO: { initial: 0, least: 0, most: 1 },
} satisfies Record<string, Setting>;

export type SettingName = keyof typeof RUNTIME_SETTINGS;

/** RTT has a second ring to pay for. ESP-IDF's logging and its register windows need more stack. */
const LINKS_DEFAULTS: Partial<Record<LinkId, Board['settings']>> = {
  rtt: { SR_RX_SIZE: 128 },
  'esp-idf': { SR_TASK_STACK: 4096 },
};

export interface Board extends Link {
  rtos: Rtos;
  /** Those that differ from the runtime's own defaults. */
  settings: Partial<Record<SettingName, number>>;
}

export function settingOf({ settings }: Board, name: SettingName): number {
  const setting: Setting = RUNTIME_SETTINGS[name];
  return settings[name] ?? setting.initial ?? 0;
}

function settingRefusal(name: string, value: number): string[] {
  const names = Object.keys(RUNTIME_SETTINGS);
  if (!names.includes(name)) return [`'${name}' is not a setting of the runtime.${nearestHint(name, names)}`];
  const { least, most } = RUNTIME_SETTINGS[name as SettingName];
  const fits = Number.isInteger(value) && value >= least && value <= most;
  return fits ? [] : [`${name} must be from ${least} to ${most}, not ${value}.`];
}

/** There is no board without a link. */
export function boardOf(options: ImOptions): { board?: Board; refusals: string[] } {
  if (options.link === undefined) return { refusals: [] };
  const link = parseLink(options.link);
  if ('refusal' in link) return { refusals: [link.refusal] };
  const { kind } = link;
  const { rtos = kind.rtos[0], runtimeSettings = {} } = options;
  const refusals = Object.entries(runtimeSettings).flatMap(([name, value]) => settingRefusal(name, value));
  if (!RTOS_NAMES.includes(rtos)) {
    refusals.push(
      `'${rtos}' is not an RTOS here: choose from ${RTOS_NAMES.join(', ')}.${nearestHint(rtos, RTOS_NAMES)}`,
    );
  } else if (!kind.rtos.includes(rtos)) {
    refusals.push(`With the link ${kind.id} the RTOS is ${kind.rtos.join(' or ')}, not ${rtos}.`);
  }
  const settings = { ...LINKS_DEFAULTS[kind.id], ...runtimeSettings };
  return refusals.length > 0 ? { refusals } : { board: { ...link, rtos, settings }, refusals };
}

/** What is known of a project's board, as plain data that the page can use without the rest. */
import { parseLink } from '../../im/firmware/links';
import type { Rtos } from '../../im/options';

export interface FoundLink {
  /** As `--link` takes it. */
  link: string;
  /** The peripheral, as the chip's manual names it. */
  title: string;
  baud?: number;
  /** The project prints to it. */
  console?: boolean;
  /** What else the project does with it. One that it `reads` cannot be shared: each would take the other's bytes. */
  use?: 'reads' | 'writes';
  /** Nothing in the project starts it. */
  idle?: boolean;
}

export type Platform = 'arduino' | 'zephyr' | 'esp-idf' | 'pico' | 'stm32-hal';

/** The folder of the sample project, and the stem of its linker script and its firmware. */
export const SAMPLE_PROJECT = 'oven';

export const RTT_PORT = 19021;

export interface ProbeServer {
  name: string;
  /** Each runs in a terminal of its own. Words in capitals are for the user to fill in. */
  commands: string[];
  note: string;
}

export interface Region {
  origin: string;
  size: number;
}

export interface Memory {
  flash?: Region;
  /** The one that holds the variables. */
  ram?: Region;
}

export interface Board {
  /** The file in which the program starts. Without one there is no project, and any link may be right. */
  main?: string;
  root: string;
  platform?: Platform;
  chip?: string;
  memory: Memory;
  /** The one to suggest comes first. */
  links: FoundLink[];
  /** None for a program whose CPU is not known. */
  suggested?: string;
  rtos: Rtos;
  probeServers: ProbeServer[];
}

/** A board has more UARTs than its project names, where it is the SDK that describes the board. */
export function findLink({ links, platform }: Board, link: string): FoundLink | undefined {
  const [kind, title] = link.split(':');
  const isBoards = kind === platform && (kind === 'zephyr' || (kind === 'arduino' && /^Serial(?:\d|USB)$/.test(title)));
  return links.find((each) => each.link === link) ?? (isBoards ? { link, title, idle: true } : undefined);
}

/** The project's, if the link can have it, and else what the link implies. */
export function rtosFor({ rtos }: Pick<Board, 'rtos'>, link: string): Rtos | undefined {
  const parsed = parseLink(link);
  return 'kind' in parsed && parsed.kind.rtos.includes(rtos) ? rtos : undefined;
}

/** A sentence, if the project lacks the link. */
export function whyNotLink(board: Board, link: string): string | undefined {
  if (board.main === undefined || findLink(board, link)) return undefined;
  const names = board.links.map((each) => each.link);
  return `The project has no link '${link}'. It has ${names.length > 0 ? names.join(', ') : 'none that has a finished port'}.`;
}

/** A sentence, if what the project does with the link can spoil calls. */
export function hazardOf({ link, title, console: isConsole, use, idle }: FoundLink, rtos?: Rtos): string | undefined {
  if (use === 'reads') return `The project reads ${title} too. Each would take the other’s bytes.`;
  if (idle && link.startsWith('stm32-hal'))
    return `Nothing calls the set-up of ${title}, and it cannot answer before that.`;
  const isShared = link !== 'rtt' && (isConsole || use === 'writes');
  if (!isShared || !rtos || rtos === 'none') return undefined;
  return `The project writes to ${title} too. A task that does so in the middle of a frame spoils it, and that call times out.`;
}

/** A sentence, if the IM takes so much of the chip that the firmware may not link. */
export function crowding({ memory }: Pick<Board, 'memory'>, taken: { flash: number; ram: number }): string | undefined {
  const remedies = {
    ram: 'RAM. If the firmware does not link, make the buffers smaller, or capture fewer variables and pointers.',
    flash: 'flash. If the firmware does not link, optimize it with -Og or -Os, or capture fewer functions.',
  };
  const shares = (['ram', 'flash'] as const).map((key) => ({
    key,
    share: taken[key] / (memory[key]?.size ?? Infinity),
  }));
  const { key, share } = shares.find((each) => each.share > (each.key === 'ram' ? 1 / 4 : 1 / 8)) ?? {};
  return key && share ? `The IM takes ${Math.round(100 * share)}% of the chip’s ${remedies[key]}` : undefined;
}

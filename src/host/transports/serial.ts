/** What serial ports have in common, under Node, in a page and behind the bridge. */

/** `true` asserts a line. One that is left out stays as opening the port leaves it. */
export interface SerialLines {
  dtr?: boolean;
  rts?: boolean;
}

export interface SerialDevice {
  path: string;
  baudRate: number;
  lines: SerialLines;
}

/** Drivers take the rate as an `int`. */
export const isBaudRate = (rate: number): boolean => Number.isInteger(rate) && rate >= 1 && rate < 2 ** 31;

export function serialName({ path, baudRate, lines }: SerialDevice): string {
  const settings = (['dtr', 'rts'] as const).map((line) =>
    lines[line] === undefined ? '' : `,${line}=${lines[line] ? 'on' : 'off'}`,
  );
  return `SERIAL:${path}:${baudRate}${settings.join('')}`;
}

/** Reads `SERIAL:path:baud`, which `,dtr=on|off` and `,rts=on|off` may follow. */
export function parseSerialName(name: string): SerialDevice | undefined {
  const [, path, digits, settings] = /^SERIAL:(.+):(\d+)((?:,(?:dtr|rts)=(?:on|off))*)$/i.exec(name) ?? [];
  if (!path || !isBaudRate(Number(digits))) return undefined;
  const pairs = settings.toLowerCase().split(',').slice(1);
  const lines = Object.fromEntries(pairs.map((pair) => [pair.slice(0, 3), pair.endsWith('=on')]));
  return Object.keys(lines).length === pairs.length ? { path, baudRate: Number(digits), lines } : undefined;
}

/** How long closing waits for the last bytes to leave, beyond what they need at the line's rate. */
const LINGER = 1000;

/** Waits for `draining`, unless the line has stalled. */
export async function drained(draining: Promise<unknown> | undefined, leaving = 0): Promise<void> {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const stalled = new Promise((resolve) => {
    timer = setTimeout(resolve, LINGER + leaving);
  });
  await Promise.race([draining?.catch(() => undefined), stalled]);
  clearTimeout(timer);
}

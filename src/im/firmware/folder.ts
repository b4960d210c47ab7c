/** `firmware/`: the IM, the runtime and a port, for a build that is given no new flag. */
import type { Unit } from '../../c';
import { comment, conditional, type Lines, paragraphs, render } from '../c/code';
import type { Rtos } from '../options';
import { banner, ENABLED, type FileNames, guarded, userIncludes, withCLinkage } from '../source/conventions';
import { interceptionOf } from '../source/interceptor';
import { slotBytes } from '../source/module';
import type { Side } from '../source/side';
import { type Estimate, estimate } from './estimate';
import { Runtime } from './join';
import type { LinkId } from './links';
import { callingOriginals } from './originals';
import { projectIncludes } from './project-headers';
import { type Board, settingOf } from './settings';

/** The target's generated files, as they are outside `firmware/`. */
export interface Originals {
  source: Lines;
  checks: Lines;
  prototypes: Lines;
  api: Lines;
  /** Empty unless the linker intercepts something. */
  ldflags: string;
}

const MOST_FILES = 5;

const LINK_FILES: Record<LinkId, string[]> = {
  rtt: ['rtt.c'],
  'stm32-hal': ['polled.c', 'stm32-hal.c'],
  pico: ['ring.c', 'pico.c'],
  zephyr: ['polled.c', 'ring.c', 'zephyr-uart.c'],
  'esp-idf': ['esp-idf.c'],
  arduino: ['arduino.cpp'],
};
const RTOS_FILES: Record<Rtos, string> = { none: 'no-rtos.c', freertos: 'freertos.c', zephyr: 'zephyr.c' };

/** These decide what is joined, so the compiler's options cannot change them. */
function decided(board: Board): Record<string, number> {
  return {
    SR_THREADS: Number(board.rtos !== 'none'),
    SR_CHECKED: settingOf(board, 'SR_CHECKED'),
    SR_EVENTS: settingOf(board, 'SR_EVENTS'),
    SR_PACED: 1,
    SR_MAY_LACK_CLOCK: Number(board.kind.id === 'rtt' && board.rtos === 'none'),
    SR_LINK_HAS_MICROS: Number(board.kind.id === 'pico'),
  };
}

function runtimeFor(board: Board): Runtime {
  const known = Object.fromEntries(Object.entries(decided(board)).map(([name, value]) => [name, value !== 0]));
  const common = ['palboard.h', 'interrupts.c', 'systick.c', 'reading.c'];
  const ports = [...common, RTOS_FILES[board.rtos], ...LINK_FILES[board.kind.id]];
  return new Runtime(
    ports.map((file) => `ports/boards/${file}`),
    { ...known, SR_HOSTED: false, SR_EXPLAINS: known.SR_CHECKED, 'defined(SR_BARE_METAL)': true },
  );
}

const unlessDefined = (name: string, value: string | number): Lines => [
  `#ifndef ${name}`,
  `#define ${name} ${value}`,
  '#endif',
];

function settingLines(board: Board): Lines {
  const fixed = decided(board);
  const free = Object.entries(board.settings).filter(([name]) => !(name in fixed));
  return [
    ...unlessDefined('SR_BARE_METAL', 1),
    ...Object.entries(fixed).map(([name, value]) => `#define ${name} ${value}`),
    ...free.sort().flatMap(([name, value]) => unlessDefined(name, value)),
  ];
}

/** What the port is told of the link's argument. CubeMX names a handle after its UART, and so is the UART's handler. */
function linkLines({ kind, argument }: Board): Lines {
  if (!argument || kind.id === 'arduino') return [];
  const [, lowPower, number] = (kind.id === 'stm32-hal' && /^h(lp)?us?art(\d+)$/.exec(argument)) || [];
  const uart = lowPower ? 'LPUART' : /^[1236]$|^1[01]$/.test(number) ? 'USART' : 'UART';
  return [`#define SR_UART ${argument}`, ...(number ? [`#define SR_UART_HANDLER ${uart}${number}_IRQHandler`] : [])];
}

function entryLines(name: string, { kind, argument, rtos }: Board): Lines {
  const declarations = withCLinkage([
    comment(`Opens the link${rtos === 'none' ? '' : ', and starts a task that serves it'}. Call it once.`),
    `void ${name}IMStart(void);`,
    comment(rtos === 'none' ? 'Serves what has arrived and returns. Call it from the main loop.' : 'Not needed.'),
    `void ${name}IMPoll(void);`,
    `void ${name}IMStubThread(void);`,
  ]);
  if (kind.id !== 'arduino') return declarations;
  return paragraphs(
    declarations,
    conditional('defined(__cplusplus) && !defined(SR_OWN_SOURCE)', [
      '#include <Arduino.h>',
      'void palUseStream(Stream &);',
      '/* A macro, since only the sketch may know the stream. */',
      `#define ${name}IMStart() (palUseStream(${argument}), (${name}IMStart)())`,
    ]),
  );
}

/** Each bufferful of a call costs a turn of the line, so a UART's ring holds half a call of 1 KiB if the IM has one. */
function withRingFor(side: Side, board: Board): Board {
  const isWanted = board.kind.id !== 'rtt' && board.kind.id !== 'arduino' && slotBytes(side) > 1024;
  return isWanted ? { ...board, settings: { SR_RX_SIZE: 576, ...board.settings } } : board;
}

export interface Folder {
  /** By their names. */
  files: Map<string, string>;
  estimate: Estimate;
  /** Headers of the runtime that the project includes, and that found no room. */
  lacking: string[];
}

/** `units` are those of the top-level headers. */
export function firmwareFolder(
  side: Side,
  chosen: Board,
  names: FileNames,
  originals: Originals,
  units: readonly Unit[],
): Folder {
  const { database, options } = side;
  const board = withRingFor(side, chosen);
  const { name } = options;
  const header = `${name}Firmware.h`;
  const runtime = runtimeFor(board);
  const copied = userIncludes(database, options);
  const own = units.length > 0 ? projectIncludes(units) : copied;
  const wanted = new Set(['palboard.h', 'srim.h']);
  const adapted = (lines: Lines): Lines =>
    lines.flatMap((line) => {
      if (copied.includes(line)) return line === copied[0] ? own : [];
      const [, included] = /^#include "(.+)"$/.exec(line) ?? [];
      if (runtime.has(included)) wanted.add(included);
      return runtime.has(included) || included === names.entry ? [] : [line];
    });
  const [source, api] = [render(adapted(originals.source)), render(adapted(originals.api))];
  const start = render([
    `void (${name}IMStart)(void)`,
    '{',
    `palStart(${board.rtos === 'none' ? 0 : `${name}IMStubThread`});`,
    '}',
  ]);
  const byProject = ['srtest.h', 'sr.h'].filter((each) =>
    units.some(({ files }) =>
      files.some(
        ({ builtIn, relativePath, includedBy }) =>
          builtIn &&
          relativePath === each &&
          includedBy.some(({ file }) => files.some((by) => by.path === file && !by.system)),
      ),
    ),
  );
  const forwarded = new Set([...(database.testUnits.length > 0 ? ['srtest.h'] : []), ...byProject]);
  const joined = runtime.join(source + api + start, [...wanted], forwarded.has('srtest.h'));

  const heading = (what: string): string => `${render(banner(database, what))}\n`;
  const enabled = render([
    '/* Define it as 0 to leave all of this out of a build. */',
    ...unlessDefined('STRIDE_ENABLED', 1),
  ]);
  // The project's headers may be the ones that ask, and are then only half read.
  const prelude = `#define SR_RUNTIME_ONLY\n#include "${header}"\n#undef SR_RUNTIME_ONLY\n`;
  const ownPrelude = `#define SR_OWN_SOURCE\n${prelude}`;
  const ifEnabled = (text: string): string => `#if ${ENABLED}\n\n${text.replace(/\n{3,}/g, '\n\n')}\n#endif\n`;
  const [open, close] = render(guarded(header, ['@'])).split('@');
  const entries = [
    `#if ${ENABLED}`,
    ...entryLines(name, board),
    '#else',
    ...['Start', 'Poll'].map((entry) => `#define ${name}IM${entry}() ((void)0)`),
    '#endif',
  ];
  const files = new Map([
    [
      header,
      [
        heading('What the firmware includes') + open + enabled,
        render(settingLines(board)),
        // First, since srchecks.h makes a system header of what follows, and avr-g++ would read Arduino.h as C.
        render(entries),
        joined.header.replace(/\n{3,}/g, '\n\n') + close + (api && `\n#ifndef SR_RUNTIME_ONLY\n${api}#endif\n`),
      ].join('\n'),
    ],
    [names.source, `${source.replace('\n\n', `\n\n${ownPrelude}\n`)}\n${ifEnabled(render(originals.checks))}`],
    [
      `${name}Runtime.${board.kind.id === 'arduino' ? 'cpp' : 'c'}`,
      `${heading('The runtime and the port')}${ownPrelude}\n${ifEnabled([render(linkLines(board)), callingOriginals(joined.source, side), start].join('\n'))}`,
    ],
  ]);
  if (originals.ldflags) files.set(names.ldflags, originals.ldflags);
  if (originals.ldflags || database.functions.some(interceptionOf)) {
    files.set(names.prototypes, render(originals.prototypes).replace('\n\n', `\n\n${enabled}\n`));
  }
  const forwarders = [...forwarded];
  for (const each of forwarders.splice(0, MOST_FILES - files.size)) {
    files.set(each, `${heading(`In place of the runtime's ${each}`)}${prelude}`);
  }
  if (api && files.size < MOST_FILES)
    files.set(names.api, `${heading('Messages, trace points and test units')}#include "${header}"\n`);
  return { files, estimate: estimate(side, board, source, joined.linked), lacking: forwarders };
}

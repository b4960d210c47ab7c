/** The links and the RTOS that a project has, from what its own sources do. */
import type { Rtos } from '../../im/options';
import type { FoundLink, Platform } from './board';
import { bodyOf, definitions } from './code';
import type { Survey } from './survey';

export function platformOf(survey: Survey): Platform | undefined {
  const { entry } = survey;
  if (!entry) return undefined;
  const cmake = survey
    .near(/^CMakeLists\.txt$/)
    .map((path) => survey.text(path))
    .join('\n');
  if (entry.name === 'setup') return 'arduino';
  // Portable code names SDKs that this build lacks, so the build's own macros decide where they are known.
  const { project } = survey.input;
  const uses = (macro: RegExp, header: RegExp): boolean =>
    project ? project.options.defines.some((each) => macro.test(each)) : survey.includes(header);
  if (/find_package\s*\(\s*Zephyr/i.test(cmake) || uses(/^__ZEPHYR__\b/, /[<"]zephyr(?:\.h|\/(?!sys\/))/))
    return 'zephyr';
  if (entry.name === 'app_main') return 'esp-idf';
  if (/\bpico_(?:sdk_init|stdlib)\b/.test(cmake) || uses(/^(?:LIB_)?PICO_/, /[<"]pico\//)) return 'pico';
  return survey.matches(/\b(?:HAL_Init|UART_HandleTypeDef)\b/g).length > 0 ? 'stm32-hal' : undefined;
}

function baudOf(survey: Survey, written: string | undefined): number | undefined {
  const digits = /^(\d+)[uUlL]*$/.exec(survey.valueOf(written ?? ''))?.[1];
  return digits ? Number(digits) : undefined;
}

/** The first argument of each call of these functions, through any macro. */
function firstArguments(survey: Survey, functions: string): string[] {
  const calls = new RegExp(`\\b(?:${functions})\\s*\\(\\s*&?\\s*(\\w+)`, 'g');
  return survey.matches(calls).map(([, name]) => survey.valueOf(name).replace(/[&()\s]/g, ''));
}

function usageOf(name: string, reads: string[], writes: string[]): FoundLink['use'] {
  return reads.includes(name) ? 'reads' : writes.includes(name) ? 'writes' : undefined;
}

/** CubeMX can be told not to call a set-up that it writes, and users comment such calls out. */
function isNeverSetUp(survey: Survey, handle: string): boolean {
  const setUp = survey.sources
    .flatMap((source) => definitions(source, 'MX_\\w+_Init'))
    .find((each) => new RegExp(`\\b${handle}\\.Instance\\b`).test(bodyOf(each)));
  return !!setUp && survey.matches(new RegExp(`(?<!\\bvoid\\s+)\\b${setUp.name}\\b`, 'g')).length === 0;
}

function halLinks(survey: Survey): FoundLink[] {
  const printers = survey.sources.flatMap((source) =>
    definitions(source, '_write|__write|\\w*put_?c(?:har)?|PUTCHAR_PROTOTYPE').map(bodyOf),
  );
  const printedTo = (printers.join().match(/\w+/g) ?? []).map((word) => survey.valueOf(word).replace(/[&()\s]/g, ''));
  const reads = firstArguments(survey, 'HAL_UART(?:Ex)?_Receive\\w*|LL_USART_ReceiveData\\w*');
  // A handle that goes to anything but the HAL's set-up and its interrupt has a device on its line.
  const passed = survey.matches(/(?<!\bHAL_\w*(?:Init|IRQHandler|FifoMode|Threshold)\s*\(\s*)&\s*(\w+)\s*[,;)}]/g);
  const writes = [...firstArguments(survey, 'HAL_UART_Transmit\\w*'), ...passed.map(([, name]) => name)];
  // The port reaches a handle from another file, so a static one is of no use.
  const handles = survey
    .matches(/^UART_HandleTypeDef\s+(\w+(?:\s*,\s*\w+)*)\s*[;=]/gm)
    .flatMap(([, names]) => names.split(/\s*,\s*/));
  return handles.map((handle) => {
    const member = (name: string): string | undefined =>
      survey.matches(new RegExp(`\\b${handle}\\.${name}\\s*=([^;]+);`, 'g'))[0]?.[1];
    const title = survey.valueOf(member('Instance') ?? handle);
    return {
      link: `stm32-hal:${handle}`,
      title,
      baud: baudOf(survey, member('Init.BaudRate')),
      console: printedTo.includes(handle) || printedTo.includes(title),
      use: usageOf(handle, reads, writes) ?? usageOf(title, reads, writes),
      idle: isNeverSetUp(survey, handle),
    };
  });
}

export const DEFAULT_BAUD = 115200;
const READS_STDIN = /\b(?:getchar\w*|scanf|gets)\s*\(|\bstdin\b/g;

function picoLinks(survey: Survey): FoundLink[] {
  const cmake = survey.text(survey.near(/^CMakeLists\.txt$/)[0]);
  const hasStdio =
    survey.matches(/\b(?:stdio_init_all|stdio_uart_init|setup_default_uart)\s*\(/g).length > 0 &&
    !/^\s*pico_enable_stdio_uart\s*\(\s*\S+\s+(?:0|OFF|FALSE)\s*\)/im.test(cmake);
  const stdio = hasStdio ? `uart${baudOf(survey, 'PICO_DEFAULT_UART') ?? 0}` : undefined;
  const reads = firstArguments(survey, 'uart_(?:getc|read_blocking|is_readable\\w*)');
  const writes = firstArguments(survey, 'uart_(?:put\\w+|write_blocking)');
  if (stdio && survey.matches(READS_STDIN).length > 0) reads.push(stdio);
  const started = survey.matches(/\buart_(?:init|set_baudrate)\s*\(\s*(\w+)\s*,([^;]+)\)\s*;/g);
  return ['uart0', 'uart1'].map((uart) => {
    const rate = started.findLast(([, name]) => survey.valueOf(name) === uart)?.[2];
    const consoleRate = uart === stdio ? (baudOf(survey, 'PICO_DEFAULT_UART_BAUD_RATE') ?? DEFAULT_BAUD) : undefined;
    return {
      link: `pico:${uart}`,
      title: uart.toUpperCase(),
      baud: rate ? baudOf(survey, rate) : consoleRate,
      console: uart === stdio,
      use: usageOf(uart, reads, writes),
      idle: !rate && uart !== stdio,
    };
  });
}

/** A Kconfig setting, from the first of these files that has it. */
function configured(survey: Survey, files: RegExp, name: string): string | undefined {
  const text = survey
    .near(files)
    .map((path) => survey.text(path))
    .join('\n');
  return new RegExp(`^CONFIG_${name}="?([^"\\s]*)`, 'm').exec(text)?.[1];
}

const SDKCONFIG = /^sdkconfig(?:\.defaults)?$/;

function espLinks(survey: Survey): FoundLink[] {
  const setting = (name: string): string | undefined => configured(survey, SDKCONFIG, name);
  const isElsewhere = setting('ESP_CONSOLE_(?:NONE|USB_CDC|USB_SERIAL_JTAG)') === 'y';
  const stdio = isElsewhere ? undefined : (setting('ESP_CONSOLE_UART_NUM') ?? '0');
  const numbers = (functions: string): string[] =>
    firstArguments(survey, functions).map(
      (name) => (name.startsWith('CONFIG_') && setting(name.slice(7))) || name.replace('UART_NUM_', ''),
    );
  const [reads, writes, started] = ['uart_read_bytes', 'uart_write_bytes\\w*', 'uart_param_config'].map(numbers);
  if (stdio && survey.matches(/\besp_console_\w*(?:repl|init)\w*\s*\(/g).concat(survey.matches(READS_STDIN)).length > 0)
    reads.push(stdio);
  // Which rate goes with which UART takes more than a glance, unless there is one rate.
  const rates = new Set(survey.matches(/\.baud_rate\s*=([^,;}]+)/g).map(([, rate]) => baudOf(survey, rate)));
  const count = Number(
    setting('SOC_UART_(?:HP_)?NUM') ?? (/^esp32(?:s2|c\d|h2)/.test(setting('IDF_TARGET') ?? '') ? 2 : 3),
  );
  return Array.from({ length: Math.min(count, 8) }, (_, index) => {
    const number = String(index);
    const consoleRate = number === stdio ? Number(setting('ESP_CONSOLE_UART_BAUDRATE') ?? DEFAULT_BAUD) : undefined;
    return {
      link: `esp-idf:${number}`,
      title: `UART${number}`,
      baud: started.includes(number) ? (rates.size === 1 ? [...rates][0] : undefined) : consoleRate,
      console: number === stdio,
      use: usageOf(number, reads, writes),
      idle: !started.includes(number) && number !== stdio,
    };
  });
}

function zephyrLinks(survey: Survey): FoundLink[] {
  const overlays = survey
    .near(/\.overlay$/)
    .map((path) => survey.text(path))
    .join('\n');
  const chosen = /zephyr,console\s*=\s*&(\w+)/.exec(overlays)?.[1];
  const rates = new Map(
    [...overlays.matchAll(/&(\w+)\s*\{[^{}]*current-speed\s*=\s*<(\d+)>/g)].map(([, label, rate]) => [
      label,
      Number(rate),
    ]),
  );
  const isRead = configured(survey, /^prj\.conf$/, '(?:SHELL|CONSOLE_GETCHAR|CONSOLE_GETLINE)') === 'y';
  const named = firstArguments(survey, 'DT_NODELABEL');
  const others = [...rates].filter(([label]) => label !== chosen);
  return [
    {
      link: 'zephyr',
      title: chosen ?? 'The console’s UART',
      baud: rates.get(chosen ?? ''),
      console: true,
      use: isRead ? 'reads' : undefined,
    },
    // An overlay that sets up a UART does so for some device, as a rule.
    ...others.map(
      ([label, baud]): FoundLink => ({
        link: `zephyr:${label}`,
        title: label,
        baud,
        use: named.includes(label) ? 'reads' : 'writes',
      }),
    ),
  ];
}

function arduinoLinks(survey: Survey): FoundLink[] {
  const declared = survey.matches(/^\w*(?:Serial|Uart)\w*\s+(\w+)\s*[;(={]/gm).map(([, name]) => name);
  const calls = survey.matches(/\b(\w+)\s*\.\s*(begin|read\w*|parse\w+|print\w*|write)\s*\(([^,;)]*)/g);
  const streams = calls
    .map(([, name]) => survey.valueOf(name))
    .filter((name) => /^Serial\w*$/.test(name) || declared.includes(name));
  return [...new Set(['Serial', ...streams])].map((stream) => {
    const call = (method: RegExp) =>
      calls.find(([, name, called]) => survey.valueOf(name) === stream && method.test(called));
    const begin = call(/begin/);
    const isConsole = /^Serial(?:USB)?$/.test(stream) && call(/print/) !== undefined;
    return {
      link: `arduino:${stream}`,
      title: stream,
      baud: baudOf(survey, begin?.[3]),
      console: isConsole,
      use: call(/read|parse/) ? 'reads' : !isConsole && call(/print|write/) ? 'writes' : undefined,
      idle: !begin,
    };
  });
}

const UARTS: Record<Platform, (survey: Survey) => FoundLink[]> = {
  'stm32-hal': halLinks,
  pico: picoLinks,
  'esp-idf': espLinks,
  zephyr: zephyrLinks,
  arduino: arduinoLinks,
};

export const hasSeggersRtt = (survey: Survey): boolean =>
  configured(survey, /^prj\.conf$/, 'USE_SEGGER_RTT') === 'y' ||
  (survey.input.project?.sources.some((path) => /SEGGER_RTT\.c$/.test(path)) ?? survey.includes(/SEGGER_RTT\.h/));

/** Their probes cannot read memory while the program runs, or they have none. */
const WITHOUT_RTT = /^(?:avr|msp430|x86.*|win\d+|mingw64)$/;

/** The one to suggest comes first. */
export function linksOf(survey: Survey, platform: Platform | undefined): FoundLink[] {
  const uarts = platform ? UARTS[platform](survey) : [];
  const hasProbe = hasSeggersRtt(survey);
  const rtt: FoundLink[] = WITHOUT_RTT.test(survey.input.options.target)
    ? []
    : [{ link: 'rtt', title: 'RTT', console: hasProbe }];
  // A task may print in the middle of a frame.
  const isPreempted = platform !== 'zephyr' && rtosOf(survey, platform) !== 'none';
  // A console is known to reach the PC, and its text passes between the frames. A UART that talks to a device does neither.
  const cost = ({ link, console, use, idle }: FoundLink): number => {
    if (link === 'rtt') return hasProbe ? 0 : platform === 'arduino' || platform === 'esp-idf' ? 7 : 3;
    if (use === 'reads' || (use && !console)) return use === 'reads' ? 6 : 5;
    if (link === 'arduino:Serial') return 0;
    return idle ? 4 : !console ? 1 : isPreempted ? 3.5 : 2;
  };
  return [...uarts, ...rtt].sort((a, b) => cost(a) - cost(b));
}

export const SCHEDULER = /\b(?:vTaskStartScheduler|osKernelStart)\s*\(/g;

export function rtosOf(survey: Survey, platform: Platform | undefined): Rtos {
  if (platform === 'zephyr') return 'zephyr';
  if (platform === 'esp-idf') return 'freertos';
  if (platform === 'arduino' || survey.matches(SCHEDULER).length === 0) return 'none';
  // CMSIS-RTOS is also the face of RTX and ThreadX.
  const { paths, project } = survey.input;
  const isKernels = (path: string): boolean => /freertos[^/]*$|\/freertos[\w-]*\//i.test(path);
  // A kernel that is at hand and not built is an option that is off. Keil's packs bring sources that no project lists.
  const hasTasks = (list: readonly string[]): boolean => list.some((path) => /\/tasks\.c$/.test(path));
  const isLeftOut =
    project?.kind !== 'keil' && !!project?.sources.length && hasTasks(paths) && !hasTasks(project.sources);
  const hasKernel = [...paths, ...(project?.sources ?? [])].some(isKernels) || survey.includes(/FreeRTOS\.h/);
  return hasKernel && !isLeftOut ? 'freertos' : 'none';
}

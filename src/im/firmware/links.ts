/** The finished ports, as data for the generator, the command line and the Board page. */
import { nearestHint } from '../../scl/reading/spelling';
import { RTOS_NAMES, type Rtos } from '../options';

export type LinkId = 'rtt' | 'stm32-hal' | 'pico' | 'zephyr' | 'esp-idf' | 'arduino';

export interface LinkKind {
  id: LinkId;
  label: string;
  /** What follows the colon. */
  argument?: { name: string; what: string; example: string; pattern: RegExp; optional?: true };
  /** The first is the one that the link implies. */
  rtos: readonly Rtos[];
  /** What the project needs beyond the two calls. `line` is exact text, and goes into the file that `file` names. */
  needs(argument: string, rtos: Rtos): { text: string; line?: string; file?: string }[];
}

export interface Link {
  kind: LinkKind;
  /** Empty if there is none. */
  argument: string;
}

const IDENTIFIER = /^[A-Za-z_]\w*$/;

export const LINKS: readonly LinkKind[] = [
  {
    id: 'rtt',
    label: 'RTT, through the debug probe',
    rtos: RTOS_NAMES,
    needs: (_, rtos) =>
      rtos === 'none'
        ? [{ text: 'Trace events have times only after srUseClock() is given a function for milliseconds.' }]
        : [],
  },
  {
    id: 'stm32-hal',
    label: 'UART, with the STM32 HAL',
    argument: { name: 'HANDLE', what: 'the name of a UART_HandleTypeDef', example: 'huart2', pattern: IDENTIFIER },
    rtos: ['none', 'freertos'],
    needs: (handle) => [
      { text: `Start after ${handle} has been initialised, and do not receive on it elsewhere.` },
      { text: "Calls are quicker with the UART's global interrupt ticked in CubeMX. With an RTOS, do tick it." },
    ],
  },
  {
    id: 'pico',
    label: 'UART, with the Pico SDK',
    argument: { name: 'UART', what: 'uart0 or uart1', example: 'uart0', pattern: /^uart[01]$/ },
    rtos: ['none', 'freertos'],
    needs: (uart) => [
      { text: `Unless ${uart} is the board's default UART, call uart_init() and gpio_set_function() for it first.` },
    ],
  },
  {
    id: 'zephyr',
    label: 'UART, with Zephyr',
    argument: {
      name: 'LABEL',
      what: "a UART's node label; the console's UART by default",
      example: 'uart1',
      pattern: /^[a-z_][a-z\d_]*$/,
      optional: true,
    },
    rtos: ['zephyr'],
    needs: () => [{ text: 'Without it the UART is polled.', line: 'CONFIG_UART_INTERRUPT_DRIVEN=y', file: 'prj.conf' }],
  },
  {
    id: 'esp-idf',
    label: 'UART, with ESP-IDF',
    argument: { name: 'NUMBER', what: "a UART's number", example: '0', pattern: /^\d$/ },
    rtos: ['freertos'],
    needs: (number) => [
      { text: `Unless UART ${number} is the console's, call uart_param_config() and uart_set_pin() for it first.` },
    ],
  },
  {
    id: 'arduino',
    label: 'A Stream, with Arduino',
    argument: { name: 'STREAM', what: 'the name of a Stream', example: 'Serial', pattern: IDENTIFIER },
    rtos: ['none'],
    needs: (stream) => [{ text: 'Open the stream first.', line: `${stream}.begin(115200);` }],
  },
];

function formOf({ id, argument }: LinkKind): string {
  return !argument ? id : argument.optional ? `${id}[:${argument.name}]` : `${id}:${argument.name}`;
}

export const LINK_FORMS = LINKS.map(formOf).join(', ');

/** Reads LINK, as in `stm32-hal:huart2`. A refusal is a sentence or two. */
export function parseLink(text: string): Link | { refusal: string } {
  const [, id, given] = /^([^:]*)(?::(.*))?$/s.exec(text) ?? [];
  const kind = LINKS.find((each) => each.id === id);
  if (!kind) {
    const ids = LINKS.map((each) => each.id);
    return { refusal: `'${text}' is not a link: the links are ${LINK_FORMS}.${nearestHint(id, ids)}` };
  }
  const { argument } = kind;
  if (given === undefined && (!argument || argument.optional)) return { kind, argument: '' };
  if (!argument) return { refusal: `The link ${id} takes nothing after its name.` };
  if (given !== undefined && argument.pattern.test(given)) return { kind, argument: given };
  const instead = given ? `, not '${given}'` : '';
  return { refusal: `The link ${id} takes ${argument.what}, as in ${id}:${argument.example}${instead}.` };
}

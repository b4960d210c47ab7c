/** The ports whose SDKs Debian lacks, against stand-ins on a simulated UART that loses what is not read in time. */
import { join } from 'node:path';
import { expect, it } from 'vitest';
import type { Rtos } from '../../../../src/im';
import { strictFlags } from '../../../support/im';
import { SANITIZED, startTarget } from '../../../support/make';
import { runOk } from '../../../support/run';
import { PORTS, service } from './support/service';

const STAND_INS = join(PORTS, 'stand-ins');
const STM32 = `-DFIFO_SIZE=1 ${STAND_INS}/stm32.c`;
const freeRtos = (rate: number, isStatic: number) =>
  `-DconfigTICK_RATE_HZ=${rate} -DconfigSUPPORT_STATIC_ALLOCATION=${isStatic}`;

const CASES: [name: string, link: string, rtos: Rtos, flags: string, alsoFromC?: true][] = [
  ["the STM32 HAL with the project's interrupt", 'stm32-hal:huart2', 'none', `${STM32} -DOWN_HANDLER`],
  ['the STM32 HAL with no handler', 'stm32-hal:huart2', 'none', STM32],
  ['the STM32 HAL, polled', 'stm32-hal:huart2', 'none', `${STM32} -DDEFAULT_HANDLER`, true],
  ['FreeRTOS at 20 Hz, with no heap', 'stm32-hal:huart2', 'freertos', `${STM32} ${freeRtos(20, 1)}`],
  ['the Pico SDK', 'pico:uart0', 'none', '-DFIFO_SIZE=32'],
  ["the Pico SDK beside the project's handler", 'pico:uart0', 'none', '-DFIFO_SIZE=32 -DOWN_HANDLER'],
  [
    'ESP-IDF, started from a task',
    'esp-idf:1',
    'freertos',
    `-DFIFO_SIZE=0 -DESP_PLATFORM -DSTARTS_LATE ${freeRtos(10_000, 0)}`,
  ],
  ['Zephyr', 'zephyr', 'zephyr', '-DFIFO_SIZE=1 -DSTARTS_LATE'],
];

it.each(CASES)('%s loses no byte', async (_, link, rtos, flags, alsoFromC) => {
  const served = service('x86-64', { link, rtos, runtimeSettings: { SR_EVENTS: 1 } });
  const words = `${SANITIZED} ${flags} -pthread -I. -I${STAND_INS} ${STAND_INS}/machine.c -o board`.split(' ');
  await runOk('gcc', [...words, ...strictFlags('c'), ...served.sources], { cwd: served.project });
  const board = await startTarget(join(served.project, 'board'));
  const calls = served.expectAnswers(board.device).then(() => alsoFromC && served.expectAnswersToC(board.device));
  expect(await Promise.race([calls.then(() => ''), board.ended.then(({ stderr }) => stderr)])).toBe('');
  await board.stop();
});

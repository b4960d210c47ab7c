import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { BOARD, buildServingFirmware, CORTEX_M4, LINKING, startFirmware } from '../../support/firmware';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, runPair } from '../../support/make';
import { HELLO, rawPeer } from '../../support/raw';
import { runOk, scratch, start } from '../../support/run';

describe('the reference service', () => {
  const im = generate({
    files: fixture('reference', 'patient', 'reporting'),
    options: { target: 'cortex-m-gcc' },
  });
  const expected = im.direct(['service.c', 'driver.c']);

  it('runs as firmware with no OS and no heap, and answers over the UART, also after a reset', async () => {
    const firmware = await buildServingFirmware(im.directory, ['sources/service.c']);
    expect(await runOk('arm-none-eabi-nm', [firmware])).not.toMatch(/malloc|sbrk/);
    const host = await im.make('host', ['driver.c']);
    for (const line of ['tcp', 'pty'] as const) {
      const board = await startFirmware(firmware, line);
      expect(await runHost(host, board.device)).toEqual({ status: 0, stdout: await expected, stderr: '' });
      await board.stop();
    }

    const board = await startFirmware(firmware);
    const waiting = start(await im.make('host', ['patient.c', 'reporting.c']), [], {
      env: { STRIDE_DEVICE: board.device, STRIDE_TIMEOUT_MS: '60000' },
    });
    await waiting.printed(/2\n/);
    board.monitor('system_reset\ninfo status');
    await board.printed(/VM status/);
    await new Promise((resolve) => setTimeout(resolve, 500));
    waiting.child.stdin.end('\n');
    expect((await waiting.ended).stdout).toBe('2\n4\n');
    await board.stop();
  });

  it('is added to a cross build with add_subdirectory', async () => {
    const project = scratch({
      'CMakeLists.txt': `cmake_minimum_required(VERSION 3.13)
        project(firmware C)
        add_subdirectory(${im.directory} im)
        add_executable(firmware ${BOARD}/board.c ${BOARD}/main.c ${im.directory}/sources/service.c)
        target_link_options(firmware PRIVATE ${LINKING})
        target_link_libraries(firmware PRIVATE strideIM)`,
    });
    const cross = [
      '-DCMAKE_SYSTEM_NAME=Generic',
      '-DCMAKE_C_COMPILER=arm-none-eabi-gcc',
      `-DCMAKE_C_FLAGS=${CORTEX_M4}`,
      '-DCMAKE_TRY_COMPILE_TARGET_TYPE=STATIC_LIBRARY',
    ];
    await runOk('cmake', ['-S.', '-Bout', ...cross], { cwd: project });
    await runOk('cmake', ['--build', 'out'], { cwd: project });
    const board = await startFirmware(join(project, 'out/firmware'));
    expect((await runHost(await im.make('host', ['driver.c']), board.device)).stdout).toBe(await expected);
    await board.stop();
  });

  it('is built for both sides of a PC by CMake', async () => {
    const project = scratch({
      'CMakeLists.txt': `cmake_minimum_required(VERSION 3.13)
        project(pc C)
        add_subdirectory(${im.directory} im)
        add_executable(served ${im.directory}/sources/service.c)
        target_link_libraries(served strideIMMain)
        add_executable(calling ${im.directory}/sources/driver.c)
        target_link_libraries(calling strideIMHost)`,
    });
    await runOk('cmake', ['-S.', '-Bout'], { cwd: project });
    await runOk('cmake', ['--build', 'out'], { cwd: project });
    expect(await runPair(join(project, 'out/served'), join(project, 'out/calling'))).toBe(await expected);
  });
});

it('firmware whose slots are all taken fails the innermost call at once, and goes on', async () => {
  const im = generate({ files: fixture('hostile'), options: { target: 'cortex-m-gcc' } });
  const firmware = await buildServingFirmware(im.directory, ['-DSR_TIMEOUT_MS=600000', 'sources/hostile.c']);
  const peer = await rawPeer((await startFirmware(firmware)).port);
  await peer.exchange(HELLO);
  const [outer] = await peer.exchange([1, 10, 1]);
  await peer.exchange([2, 10, 1]);
  // The outer callback's answer takes the third slot, while the inner one still waits.
  expect(await peer.exchange([0x40 | outer, 2])).toEqual([0x82, 16]);
  await peer.next();
  expect(await peer.exchange([3, 2, 2])).toEqual([0x43, 2]);
});

it("a HAL's handle, registers and interrupt-filled buffer are reached from the host", async () => {
  const im = generate({
    files: fixture('hal'),
    options: { target: 'cortex-m-gcc' },
    im: { modes: { ADC_Sample: 'PIT' } },
  });
  const board = await startFirmware(await buildServingFirmware(im.directory, ['sources/hal.c']));
  const { stdout, stderr } = await runHost(await im.make('host', ['driver.c']), board.device);
  expect([...lines(stdout), stderr]).toEqual([
    'init 0',
    'reload 123456',
    'active 1',
    'poll 99',
    'receive 0',
    'fetch 0',
    'samples 40 30 20 10',
    '',
  ]);
});

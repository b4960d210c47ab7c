import { describe, expect, it } from 'vitest';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runPair, WARNINGS } from '../../support/make';
import { compile, expectNoWarning, RTOS } from '../../support/warnings';

it('the runtime, the IM and their macros draw no strict warning from arm-none-eabi-gcc', () =>
  expectNoWarning(`arm-none-eabi-gcc -mcpu=cortex-m0 ${RTOS}`, 'cortex-m-gcc'));

describe('types that are defined inside a struct', () => {
  const files = fixture('nested');

  it('cross intact from a host in C to a target that is compiled as C++', async () => {
    const im = generate({ files });
    const target = await im.make('target', ['nested.c'], { CC: 'g++', CFLAGS: `-x c++ ${WARNINGS}` });
    expect(await runPair(target, await im.make('host', ['driver.c']))).toBe('654321 301 7');
    expect(await compile(im.directory, 'g++ -x c++', '-DSR_STANDALONE host/strideIM.c')).toBe('');
  });

  it('compile in a C++ workspace', async () => {
    const { directory } = generate({ files, options: { language: 'c++' } });
    expect(await compile(directory, 'g++', 'strideIM.cpp host/strideIM.cpp')).toBe('');
  });
});

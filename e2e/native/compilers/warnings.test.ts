import { it } from 'vitest';
import { CC, CXX } from '../../support/compiler';
import { expectNoWarning } from '../../support/warnings';

it.each([CC === 'gcc' ? 'gcc -Wcast-align=strict' : CC, `${CXX} -x c++`])(
  'the runtime, the IM and their macros draw no strict warning from %s',
  (compiler) => expectNoWarning(compiler, 'x86-64'),
);

import { expect, it } from 'vitest';
import { generate } from '../support/im';
import { runHost, SANITIZED, startTarget } from '../support/make';
import { fixture } from './fixtures';

it.each([
  ['gcc', 'c'],
  ['clang', 'c'],
  ['gcc', 'c++'],
  ['clang', 'c++'],
] as const)('no bytes in a struct fail a call or trip the sanitizers of %s, in %s', async (CC, language) => {
  const { 'rubbish.c': implementation, 'driver.c': driver, ...files } = fixture('rubbish');
  const [served, calling] = ['rubbish', 'driver'].map((name) => `${name}.${language === 'c' ? 'c' : 'cpp'}`);
  const im = generate({
    files: { ...files, [served]: implementation, [calling]: driver },
    options: { language },
    im: { modes: { parse: 'SIT' } },
  });
  const variables = { CC, CFLAGS: SANITIZED };
  const target = await startTarget(await im.make('target', [served], variables));
  const called = await runHost(await im.make('host', [calling], variables), target.device);
  expect(called).toEqual({ status: 0, stdout: '256 1 15 15', stderr: '' });
  expect(await target.stop()).toMatchObject({ status: 0, stderr: '' });
});

import { expect, it } from 'vitest';
import { CC } from '../../support/compiler';
import { fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, SANITIZED, startTarget } from '../../support/make';
import { HELLO, rawPeer, varint } from '../../support/raw';

it.each(['c', 'c++'] as const)(
  `no bytes in a struct fail a call or trip the sanitizers of ${CC}, in %s`,
  async (language) => {
    const { 'rubbish.c': implementation, 'driver.c': driver, ...files } = fixture('rubbish');
    const [served, calling] = ['rubbish', 'driver'].map((name) => `${name}.${language === 'c' ? 'c' : 'cpp'}`);
    const im = generate({
      files: { ...files, [served]: implementation, [calling]: driver },
      options: { language },
      im: { modes: { parse: 'SIT', give: 'SIT' } },
    });
    const variables = { CC, CFLAGS: SANITIZED };
    const target = await startTarget(await im.make('target', [served], variables));
    const called = await runHost(await im.make('host', [calling], variables), target.device);
    expect(called).toEqual({ status: 0, stdout: '256 1 15 15', stderr: '' });

    const peer = await rawPeer(target.port);
    await peer.exchange(HELLO);
    await peer.exchange([0, ...varint(5 << 24), 1]);
    await peer.exchange([0, 9, 1]);
    const [returnEvent, [, ...response]] = [await peer.next(), await peer.next()];
    expect(response.slice(0, 5)).toEqual([1, 1, 1, 1, 1]);
    expect(returnEvent.slice(-response.length)).toEqual(response);
    peer.socket.destroy();
    expect(await target.stop()).toMatchObject({ status: 0, stderr: '' });
  },
);

import { expect, it } from 'vitest';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { startTarget } from '../../support/make';
import { frame, rawPeer } from '../../support/raw';

it.each(Object.entries(fixture('wire')))(
  'a target answers the recorded session %s byte for byte',
  async (_, session) => {
    const peer = await rawPeer(
      (await startTarget(await generate({ files: fixture('awkward') }).make('target', ['awkward.c']))).port,
    );
    const frames = lines(session).slice(1);
    expect(frames.length).toBeGreaterThan(100);
    for (const [direction, hex] of frames.map((line) => line.split(' '))) {
      if (direction === '>') peer.socket.write(Buffer.from(hex, 'hex'));
      else expect(frame(await peer.next()).toString('hex')).toBe(hex);
    }
  },
);

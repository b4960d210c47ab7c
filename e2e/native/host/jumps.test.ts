import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { connect, type TraceEvent } from '../../../src/host/node';
import { generate } from '../../support/im';
import { startTarget } from '../../support/make';

const read = (name: string) => readFileSync(new URL(`fixtures/${name}`, import.meta.url), 'utf8');

it("keeps a trace's depth through recursion that longjmp leaves", async () => {
  const files = { 'jumps.h': read('jumps.h'), 'jumps.c': read('jumps.c'), 'descend.c': read('descend.c') };
  const im = generate({ files, im: { modes: { descend: 'SIT' } } });
  const running = await startTarget(await im.make('target', ['jumps.c', 'descend.c']));
  const target = await connect({ database: im.database, device: running.device, timeout: 60_000 });
  const events: TraceEvent[] = [];
  const stop = await target.trace((event) => events.push(event));
  await target.call('attempt', { times: 3 });
  await stop();
  await target.close();
  await running.stop();
  const depths = (kind: string) => events.filter((event) => event.kind === kind).map(({ depth }) => depth);
  expect(depths('call').join('')).toBe('012345'.repeat(4));
  expect(depths('return').join('')).toBe('543210');
});

/** The service that every port is tried with. Its largest call is several times what any port can hold. */
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import type { PresetName } from '../../../../../src/c';
import type { ImOptions } from '../../../../../src/im';
import { connected } from '../../../../support/connected';
import { FIXTURES, fixture } from '../../../../support/fixtures';
import { sourcesIn } from '../../../../support/folder';
import { generate } from '../../../../support/im';
import { runHost } from '../../../../support/make';
import { scratch } from '../../../../support/run';

export const PORTS = join(FIXTURES, 'finished-ports');

/** `project` has the service and the files of `firmware/`, but not the header with the pragmas. */
export function service(target: PresetName, im: Partial<ImOptions>) {
  const [largest, callsBack] = target === 'avr' ? [300, false] : [900, true];
  const files = fixture('finished-ports/service');
  const generated = generate({
    files,
    headers: ['service_scl.h'],
    options: { target, defines: [`LARGEST=${largest}`, ...(callsBack ? ['CALLS_BACK'] : [])] },
    im,
  });
  const project = scratch({ 'service.h': files['service.h'], 'service.c': files['service.c'] });
  cpSync(join(generated.directory, 'firmware'), project, { recursive: true });

  return {
    project,
    sources: sourcesIn(project),
    /** From the TypeScript host. It leaves the main loop slow. */
    async expectAnswers(device: string) {
      const { target: board, value } = await connected(generated.database, device);
      expect(await value('add', { a: 2, b: 3 })).toBe(5);
      await value('slow_down', { milliseconds: 20 });
      const bytes = Array.from({ length: largest }, (_, index) => [index % 256, 0xc0, 0xdb][index % 3]);
      const { out } = await board.call('reverse', { bytes, count: largest });
      expect(out.bytes).toEqual({ hex: Buffer.from(bytes.reverse()).toString('hex') });
      if (callsBack) expect(await value('plus_one', { source: () => ({ return: 41 }), argument: 0 })).toBe(42);
      await board.close();
    },
    async expectAnswersToC(device: string) {
      const host = await generated.make('host', ['driver.c']);
      expect(await runHost(host, device)).toMatchObject({ status: 0, stdout: '0 wrong, 5\n' });
    },
  };
}

import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { imSources } from '../../support/firmware';
import { FIXTURES, fixture } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, startTarget, WARNINGS } from '../../support/make';
import { runOk } from '../../support/run';

describe('RETURN pointers under an RTOS', () => {
  const im = generate({ files: fixture('tasks'), im: { modes: { label: 'P' } } });

  /** Gives a function that runs one race, and gives what the host printed and what the target did. */
  async function build(name: string, ...settings: string[]) {
    const flags = `${WARNINGS} -pthread -DSTRIDE_ENABLED -DSR_BARE_METAL -DSR_THREADS=1 -DSR_TASKS=3 -DSR_CALL_DEPTH=8`;
    const sources = [...imSources(im.directory), 'sources/tasks.c', join(FIXTURES, 'rtos/rtos.c')];
    const all = `${flags} -DSR_TIMEOUT_MS=60000 -I. -Iruntime -Iinclude -o ${name}`.split(' ');
    await runOk('gcc', [...all, ...settings, ...sources], { cwd: im.directory });
    const host = await im.make('host', ['driver.c']);
    return async (tasks: number, calls: number) => {
      const target = await startTarget(join(im.directory, name));
      const { stdout } = await runHost(host, target.device, [`${tasks}`, `${calls}`]);
      return [stdout, (await target.ended).stdout];
    };
  }
  const refused = ['', 'label: too many tasks hold its RETURN pointers: define SR_TASK_ID, or raise SR_TASKS\n'];

  it("are each task's own, or the call fails, with a port that does not name its tasks", async () => {
    const race = await build('unnamed');
    expect(await race(3, 1)).toEqual(['3', '']);
    expect(await race(4, 1)).toEqual(refused);
  });

  it('take one place for each task that SR_TASK_ID names, from wherever it calls', async () => {
    const race = await build('named', '-include', 'pthread.h', '-DSR_TASK_ID=pthread_self');
    expect(await race(3, 5)).toEqual(['3', '']);
    expect(await race(4, 1)).toEqual(refused);
  });
});

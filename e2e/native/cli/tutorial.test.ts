import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { program, ROOT, runOk, scratch, start, writeFiles } from '../../support/run';

async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}

it("the tutorial's commands print what it says", async () => {
  const text = readFileSync(join(ROOT, 'docs/tutorial.md'), 'utf8').replaceAll('8000', `${await freePort()}`);
  const cwd = scratch();
  const shell = (line: string) => ['-c', `scl() { node ${program()} "$@"; }; ${line}`];
  let printed = '';
  let compared = 0;
  for (const [, language, file, body] of text.matchAll(/^```(\w+)(?: file=(\S+))?\n(.*?)^```/gms)) {
    if (file) writeFiles(cwd, { [file]: body });
    else if (language === 'sh') {
      for (const line of body.trim().split('\n')) {
        if (line.endsWith('&')) await start('sh', shell(`exec ${line.slice(0, -1)}`), { cwd }).printed(/listening on/);
        else printed = await runOk('sh', shell(line), { cwd });
      }
    } else {
      const read = language === 'json' ? JSON.parse : String;
      expect(read(printed)).toEqual(read(body));
      compared++;
    }
  }
  expect(compared).toBe(2);
});

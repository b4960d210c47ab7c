import { cpSync, readdirSync } from 'node:fs';
import { join, relative } from 'node:path';
import { describe, expect, it } from 'vitest';
import { make, startTarget } from '../../support/make';
import { ROOT, runOk, scratch, start } from '../../support/run';

const FILES = {
  'package.json': '{ "name": "user", "private": true, "type": "module" }',
  'a.h': '#pragma once\nint twice(int n);\n#pragma scl_function(twice)\n',
  'a.c': 'int twice(int n) { return 2 * n; }',
  'script.js': `import { connect } from 'scl-studio';
    const target = await connect({ database: 'im/stride.sidb', device: process.argv[2] });
    console.log(JSON.stringify((await target.call('twice', { n: 21 })).return));
    await target.close();`,
};

async function tarball() {
  const folder = scratch();
  // The tests' own run has built it, and others are using that build.
  await runOk('npm', ['pack', '--ignore-scripts', `--pack-destination=${folder}`], { cwd: ROOT });
  return join(folder, readdirSync(folder)[0]);
}

async function gitUrl() {
  const cwd = scratch();
  cpSync(ROOT, cwd, {
    recursive: true,
    filter: (path) => !/^(\.git|node_modules|dist|test-results|e2e)$/.test(relative(ROOT, path)),
  });
  await runOk(
    'sh',
    ['-c', 'git init -q && git add -A && git -c user.name=test -c user.email=test@example.test commit -qm package'],
    { cwd },
  );
  return `git+file://${cwd}`;
}

describe.each([
  ['a tarball', tarball],
  ['a git URL', gitUrl],
])('installed from %s', (_, source) => {
  it('runs the commands, the Studio and the host library, with nothing else installed', async () => {
    const cwd = scratch(FILES);
    await runOk('npm', ['install', '--omit=optional', '--prefer-offline', '--no-audit', '--no-fund', await source()], {
      cwd,
      env: { NODE_ENV: 'production' },
    });
    const isEmptyScope = (name: string) =>
      name.startsWith('@') && readdirSync(join(cwd, 'node_modules', name)).length === 0;
    expect(
      readdirSync(join(cwd, 'node_modules')).filter((name) => !name.startsWith('.') && !isEmptyScope(name)),
    ).toEqual(['scl-studio']);

    const env = { PATH: `${cwd}/node_modules/.bin:${process.env.PATH}` };
    await runOk(
      'sh',
      ['-ec', 's2scompile a.h; s2sbind -oa.sidb a.h.meta; s2sinstrument a.sidb; scl build a.h --output=im'],
      { cwd, env },
    );
    expect(readdirSync(cwd)).toContain('aIM.c');
    const { device } = await startTarget(await make(join(cwd, 'im'), 'target', { SOURCES: '../a.c' }));
    expect(await runOk(process.execPath, ['script.js', device], { cwd })).toBe('42\n');

    const [address] = await start('scl', ['studio', '--port=0'], { cwd, env }).printed(/http:\S+\/(?=\s)/);
    const script = /src="([^"]+\.js)"/.exec(await (await fetch(address)).text())?.[1] ?? 'none';
    expect((await fetch(new URL(script, address))).headers.get('content-type')).toContain('javascript');

    const sample = start('scl', ['sample', '--port=0'], { cwd, env });
    await sample.printed(/running under QEMU/).finally(sample.stop);
    expect(readdirSync(join(cwd, 'oven/build'))).toContain('oven.elf');
  });
});

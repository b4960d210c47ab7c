/** What suggest.bench.ts runs, one workload to a process. */
import { readdirSync, readFileSync } from 'node:fs';
import { Compiler, compileOptions } from '../../src/c';
import { nodeFiles } from '../../src/cli/support/files';
import { buildDatabase } from '../../src/database/build';
import { resolveUnit } from '../../src/scl';
import { functionsOf, printCompanion, suggest } from '../../src/suggest';
import { LIBRARIES } from '../native/platforms/suggest/labels';
import { score } from '../native/platforms/suggest/score';

const [workload, path] = process.argv.slice(2);
const options = compileOptions({
  target: 'x86-64',
  includeDirectories: ['/usr/include', '/usr/include/x86_64-linux-gnu'].map((each) => ({ path: each, system: false })),
});

function timed<T>(action: () => T): [T, number] {
  const start = performance.now();
  return [action(), performance.now() - start];
}

const WORKLOADS: Record<string, () => unknown> = {
  scores: () => LIBRARIES.map((library) => ({ name: library.name, tuned: library.tuned, ...score(library) })),
  umbrella() {
    const names = readdirSync('/usr/include/mbedtls').filter(
      (name) => !/config|compat|bn_mul|internal|^net\.h/.test(name),
    );
    const guarded = names.filter((name) => readFileSync(`/usr/include/mbedtls/${name}`, 'utf8').includes('#ifndef'));
    return [...guarded.map((name) => `mbedtls/${name}`), 'psa/crypto.h', 'sqlite3.h']
      .map((name) => `#include <${name}>\n`)
      .join('');
  },
  suggest() {
    const [model, reading] = timed(() => resolveUnit(new Compiler(nodeFiles).compile(path, options)));
    const functions = functionsOf(model.unit).slice(0, 1000);
    const [result, ms] = timed(() => suggest(model, { functions }));
    return { reading, ms, functions: functions.length, text: printCompanion(model.unit, result, path) };
  },
  compile() {
    const [{ database }, ms] = timed(() => buildDatabase({ files: nodeFiles, headers: [path], options }));
    if (!database) throw new Error('What was suggested does not compile.');
    return ms;
  },
};

process.stdout.write(JSON.stringify(WORKLOADS[workload]()));

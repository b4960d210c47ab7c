import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Files, program, run, scratch } from '../../support/run';

/** A directory in which command lines run. A line is split at spaces, and starts with the program's name. */
export function workbench(files: Files) {
  const directory = scratch(files);
  const attempt = (line: string, env: Record<string, string> = {}) => {
    const [name, ...args] = line.split(' ');
    return run(process.execPath, [program(name), ...args], { cwd: directory, env });
  };
  return {
    directory,
    attempt,
    /** Gives standard output, and throws unless the status is 0. */
    async ok(line: string, env: Record<string, string> = {}) {
      const { status, stdout, stderr } = await attempt(line, env);
      if (status !== 0) throw new Error(`${line} ended with ${status}:\n${stdout}${stderr}`);
      return stdout;
    },
    read: (path: string) => readFileSync(join(directory, path), 'utf8'),
    json: (path: string) => JSON.parse(readFileSync(join(directory, path), 'utf8')),
    list: (path = '.') => readdirSync(join(directory, path)).sort(),
  };
}

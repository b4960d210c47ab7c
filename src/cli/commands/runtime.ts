import { join } from 'node:path';
import { runtimeFiles } from '../../runtime';
import { defineCommand } from '../support/command';
import { writeAll } from '../support/files';

export default defineCommand<{ output: string }>({
  options: [{ flags: '-o, --output <directory>', description: 'Where they go', required: true }],
  examples: ['--output=stride/SDK/Runtime'],
  run({ options }) {
    writeAll([...runtimeFiles()].map(([path, text]) => [join(options.output, path), text]));
    return 0;
  },
});

import { bind } from '../../database/bind';
import { readDatabase, readMeta, writeDatabase } from '../../database/files';
import { defineCommand, integerOption } from '../support/command';
import { readFormat, writeAll } from '../support/files';

interface Options {
  output: string;
  input_database?: string;
  starting_suid?: string;
  no_warning?: boolean;
}

export default defineCommand<Options>({
  operands: ['<meta...>'],
  options: [
    { flags: '-o, --output <file>', description: 'The .sidb database to write', required: true },
    { flags: '--input_database <file>', description: 'Bind on top of this database' },
    {
      flags: '--starting_suid <n>',
      description: 'The first automatic SUID; 1 by default. Ignored with --input_database',
    },
    { flags: '--no_warning', description: 'Report errors only' },
  ],
  examples: ['--output=plant.sidb obj/*.meta'],
  run({ operands, options, report }) {
    const startingSuid = integerOption('starting_suid', options.starting_suid ?? '1', 1, 2 ** 24 - 1);
    const base = options.input_database === undefined ? undefined : readFormat(options.input_database, readDatabase);
    const metas = operands.map((path) => readFormat(path, readMeta));
    const { database, diagnostics } = bind(metas, { base, startingSuid });
    if (report(diagnostics.filter(({ severity }) => severity === 'error' || !options.no_warning))) return 1;
    writeAll([[options.output, writeDatabase(database)]]);
    return 0;
  },
});

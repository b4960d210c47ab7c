import { join, parse } from 'node:path';
import { readDatabase } from '../../database/files';
import { fileNames, generateIm } from '../../im';
import { defineCommand } from '../support/command';
import { readFormat, writeAll } from '../support/files';
import { imFlags, imOptions, refuseBadOptions, type TypedImOptions } from '../support/im-options';

interface Options extends TypedImOptions {
  code_output?: string;
  header_output?: string;
  implement?: boolean;
}

export default defineCommand<Options>({
  operands: ['<database>'],
  options: [
    ...imFlags("the database's base name"),
    {
      flags: '--code_output <directory>',
      description: 'Where the C or C++ file goes; the current directory by default',
    },
    { flags: '--header_output <directory>', description: 'Where the headers and the read-me go; likewise' },
    { flags: '--prototype <tag>', description: 'Write only the prototype header, with the tag added to its name' },
    { flags: '--implement', description: 'Write only the implementation: the source and the entry header' },
  ],
  examples: ['"--mode=P(valve_read)" --code_output=gen --header_output=gen plant.sidb'],
  run({ operands: [path], options: typed, report }) {
    const options = imOptions(typed, { name: parse(path).name.replace(/\W|^(?=\d)/g, '_') });
    const database = readFormat(path, readDatabase);
    const { files, diagnostics } = generateIm(database, options);
    refuseBadOptions(diagnostics);
    if (report(diagnostics)) return 1;

    const names = fileNames(database, options);
    const only = [
      ...(typed.prototype === undefined ? [] : [names.prototypes]),
      ...(typed.implement ? [names.source, names.entry, names.api] : []),
    ];
    const directoryOf = (name: string): string =>
      (name === names.source ? typed.code_output : typed.header_output) ?? '.';
    const chosen = [...files].filter(([name]) => only.length === 0 || only.includes(name));
    writeAll(chosen.map(([name, text]) => [join(directoryOf(name), name), text]));
    return 0;
  },
});

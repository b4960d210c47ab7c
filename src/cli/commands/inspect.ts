import { type FunctionDecl, hasErrors, type Inspection, inspect } from '../../c';
import { buildDatabase } from '../../database/build';
import { defineCommand } from '../support/command';
import { nodeFiles } from '../support/files';
import { withSearchPath } from '../support/search-path';

function asText({ functions, types }: Inspection): string {
  const prototypes = functions.map(({ name, returns, parameters, variadic, captured, file, line }) => {
    const list = [
      ...parameters.map(({ name, type }) => (name ? `${name}: ${type}` : type)),
      ...(variadic ? ['...'] : []),
    ];
    return `${file}:${line}: ${name}(${list.join(', ')}) -> ${returns}${captured ? '  [captured]' : ''}\n`;
  });
  const layouts = types.flatMap(({ name, file, size, align, fields }) => [
    `${file}: ${name}: ${size} bytes, aligned to ${align}\n`,
    ...fields.map(({ name, bitOffset, bitSize, bitField }) => {
      const at = `${Math.floor(bitOffset / 8)}${bitField ? `.${bitOffset % 8}` : ''}`;
      return `  ${at.padStart(8)}  ${name} (${bitField ? `${bitSize} bits` : `${bitSize / 8} bytes`})\n`;
    }),
  ]);
  return [...prototypes, ...layouts].join('');
}

export default defineCommand<{ json?: boolean }>({
  operands: ['<header...>'],
  compiles: true,
  options: [{ flags: '--json', description: 'Print JSON, with the diagnostics in it' }],
  examples: ['--target=cortex-m-gcc -Iinclude uart.h --json'],
  run({ operands, options, compileOptions, report }) {
    const { models, diagnostics } = buildDatabase({
      files: nodeFiles,
      headers: operands,
      checkOnly: true,
      options: withSearchPath(compileOptions()),
    });
    const captured = new Set<FunctionDecl>(
      models.flatMap((model) =>
        model.interfaces.flatMap((each) => (each.kind === 'function' ? [each.declaration] : [])),
      ),
    );
    const units = models.map((model) => model.unit);
    const inspection = inspect(units, { diagnostics, isCaptured: (declaration) => captured.has(declaration) });
    process.stdout.write(options.json ? `${JSON.stringify(inspection)}\n` : asText(inspection));
    report(diagnostics);
    return hasErrors(diagnostics) ? 1 : 0;
  },
});

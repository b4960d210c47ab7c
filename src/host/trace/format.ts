/** The `printf` formats of trace points. */
import type { FormatArgument, TracePoint } from '../../database/database';
import { type Cell, within } from '../codec/cells';
import { type Printable, printf } from '../codec/printf';
import type { Catalog } from '../core/catalog';

const decoder = new TextDecoder();

function printable({ nodes }: Catalog, payload: number, root: Cell, argument: FormatArgument): Printable {
  if ('text' in argument) return argument;
  if ('float' in argument) return { real: argument.float };
  if ('integer' in argument) return { integer: BigInt(argument.integer), bits: 32 };
  const { id, cell = {} } = within(nodes, payload, root, argument.path);
  const node = nodes[id];
  if (node.kind === 'float') return { real: cell.real ?? 0 };
  if (node.kind !== 'array')
    return { integer: cell.integer ?? 0n, bits: node.kind === 'integer' ? Math.max(32, 8 * node.size) : 64 };
  const units = cell.units ?? cell.items?.map(({ integer }) => Number(integer)) ?? [];
  const wide = (): string =>
    units.map((unit) => String.fromCodePoint(unit >= 0 && unit <= 0x10ffff ? unit : 0xfffd)).join('');
  return { text: (cell.bytes ? decoder.decode(cell.bytes) : wide()).split('\0')[0] };
}

export function formatPoint(catalog: Catalog, { format, payload = -1 }: TracePoint, cell: Cell): string | undefined {
  return (
    format &&
    printf(
      format.text,
      format.arguments.map((argument) => printable(catalog, payload, cell, argument)),
    )
  );
}

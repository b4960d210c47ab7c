/** Why a target refused a command, worked out from what was sent. It says only the status. */
import { hasNarrowDouble, responseLimits } from '../../wire/limits';
import { DEFAULT_MAX_PAYLOAD } from '../../wire/protocol';
import type { Catalog, Entry } from '../core/catalog';
import type { FailureCode } from '../core/errors';

type Kind = 'integer' | 'real' | 'pointer' | 'pooled' | 'callback';

interface Suspect {
  field: string;
  /** A number's magnitude, a pointer's bytes or a callback's slot. */
  size: number | bigint;
  /** The number itself, or the pointer's count. */
  value: number | bigint;
}

/** Of each kind of value in a command, the largest. */
export class Suspects {
  private readonly largest: Partial<Record<Kind, Suspect>> = {};

  note(kind: Kind, field: string, size: number | bigint, value = size): void {
    if (size > (this.largest[kind]?.size ?? -1)) this.largest[kind] = { field, size, value };
  }

  /** A clause, if there is anything to say. */
  blame(catalog: Catalog, entry: Entry, code: FailureCode, commandBytes: number): string | undefined {
    const { integer, real, pointer, pooled, callback } = this.largest;
    const sized = ({ field, value, size }: Suspect) => `'${field}' has a count of ${value}, or ${size} bytes`;
    const { maxPayload } = catalog.database;
    const limit = `the maximum payload is ${maxPayload ?? `${DEFAULT_MAX_PAYLOAD} unless --max_payload set it`}`;
    if (code === 'TOO_LARGE' || code === 'NO_MEMORY')
      return [pointer && sized(pointer), `the command has ${commandBytes} bytes`, limit].filter(Boolean).join('; ');
    if (code === 'POOL' && pooled) return `${sized(pooled)}, from the target's pool`;
    if (code === 'SLOTS' && callback) {
      const slot = Number(callback.size);
      return `'${callback.field}' is function number ${slot + 1} of its kind, and the limit is ${slot} or less`;
    }
    if (code === 'TOO_WIDE' && real && hasNarrowDouble(catalog.database) && Math.fround(Number(real.size)) === Infinity)
      return `'${real.field}' is ${real.value}, and on the target it has 32 bits`;
    if (code === 'TOO_WIDE' && integer)
      return `'${integer.field}' is ${integer.value}, the widest value sent. The target was built for other sizes than the database's`;
    return new Map<string, string>(responseLimits(catalog.shape, entry)).get(code);
  }
}

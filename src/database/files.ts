/** Reads and writes `.meta` and `.sidb` files. Nothing read is trusted until it has been checked. */
import type { z } from 'zod';
import { type Database, NEWEST_VERSION } from './database';
import { damageIn } from './integrity';
import type { Meta } from './meta';
import { databaseSchema, metaSchema } from './schema';

export { writeDatabase, writeMeta } from './serialize';

/** Its message is a sentence about the file, without the file's name. */
export class FormatError extends Error {
  override name = 'FormatError';
}

const KINDS = {
  'scl-studio-database': { what: 'a database', remedy: 'Bind its headers again.' },
  'scl-studio-meta': { what: 'a .meta file', remedy: 'Compile its header again.' },
};

function parseJson(text: string): { format?: unknown; version?: unknown } | undefined {
  try {
    return JSON.parse(text.replace(/^\uFEFF/, '')) ?? undefined;
  } catch {
    return undefined;
  }
}

function read<T extends Database | Meta>(content: string | Uint8Array, format: T['format'], schema: z.ZodType<T>): T {
  const text = typeof content === 'string' ? content : new TextDecoder().decode(content);
  const { what, remedy } = KINDS[format];
  const damaged = (cause: string) => new FormatError(`The file is damaged: ${cause}. ${remedy}`);
  const data = parseJson(text);
  if (!data && text.slice(0, 100).includes(format)) throw damaged('it is cut short, or is not valid JSON');
  if (data?.format !== format) {
    const other = Object.entries(KINDS).find(([name]) => name === data?.format)?.[1];
    if (other) throw new FormatError(`The file is ${other.what}, not ${what}.`);
    throw new FormatError(
      `The file is not ${what} of SCL Studio. Those of the original STRIDE tools cannot be read. ${remedy}`,
    );
  }
  if (typeof data.version === 'number' && data.version > NEWEST_VERSION) {
    throw new FormatError(
      `The file has version ${data.version}, and this release reads up to ${NEWEST_VERSION}. Update SCL Studio.`,
    );
  }
  const parsed = schema.safeParse(data);
  if (!parsed.success) throw damaged(`${parsed.error.issues[0].path.join('.')}: ${parsed.error.issues[0].message}`);
  const damage = damageIn(parsed.data);
  if (damage) throw damaged(damage);
  return parsed.data;
}

export function readDatabase(content: string | Uint8Array): Database {
  return read(content, 'scl-studio-database', databaseSchema);
}

export function readMeta(content: string | Uint8Array): Meta {
  return read(content, 'scl-studio-meta', metaSchema);
}

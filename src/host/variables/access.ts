/** Getting and setting variables, as calls. */
import { Operation } from '../../wire/protocol';
import { SPAN_BYTES, VARIABLE_COMMAND_BYTES } from '../../wire/variables';
import { type Reader, Writer } from '../codec/bytes';
import type { Cell } from '../codec/cells';
import type { Context } from '../codec/scalars';
import { CallError, hasCode } from '../core/errors';
import type { Input } from '../core/json';
import type { Link } from '../link/link';
import { callId } from '../link/session';
import type { WaitOptions } from '../link/waiting';
import { type Reading, writeSpan } from './reading';
import { Writing } from './writing';

export class Access {
  constructor(
    readonly context: Context,
    readonly link: Link,
    private readonly timeout: number,
  ) {}

  async ask(
    operation: number,
    command: Uint8Array,
    { timeout = this.timeout, signal }: WaitOptions = {},
  ): Promise<Reader> {
    try {
      return await this.link.request(callId(operation), () => command, { timeout, signal });
    } catch (error) {
      // Firmware that has no variables, or is older than they are, does not know the operation.
      throw hasCode(error, 'UNKNOWN') ? new CallError('NO_VARIABLE') : error;
    }
  }

  /** The target answers with as many leaves as it can read at one moment, and is asked again for the rest. */
  async read(reading: Reading, options?: WaitOptions): Promise<Cell[]> {
    const cells: Cell[] = [];
    while (cells.length < reading.length) {
      const writer = new Writer();
      for (const span of reading.after(cells.length))
        if (writer.bytes.length <= VARIABLE_COMMAND_BYTES - SPAN_BYTES) writeSpan(this.context.catalog, writer, span);
      const reader = await this.ask(Operation.get, writer.bytes, options);
      do reading.readLeaf(reader, cells);
      while (reader.left > 0);
    }
    return cells;
  }

  /** The target checks a command whole before it stores any of it. What takes several is checked in a round of its own. */
  async write(path: string, value: Input, options?: WaitOptions): Promise<void> {
    const { catalog, objects } = this.context;
    // A refusal needs no connection, but the addresses of named objects do.
    const assumed = objects.size > 0 ? objects : new Map(catalog.objects.asked.map((asked) => [asked, 1n]));
    new Writing({ ...this.context, objects: assumed }, path, value);
    await this.link.ready(options?.signal);
    const pieces = new Writing(this.context, path, value).pieces();
    for (const stores of pieces.length > 1 ? [0, 1] : [1])
      for (const piece of pieces) await this.ask(Operation.set, Uint8Array.of(stores, ...piece), options);
  }
}

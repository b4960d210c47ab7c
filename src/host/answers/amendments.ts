/** Calls that were handed back to the target's own function, and whose results are awaited: "Overrides" in docs/protocol.md. */
import { FIRST_AMEND_STATUS } from '../../wire/protocol';
import { Reader } from '../codec/bytes';
import type { Exchange } from '../codec/exchange';
import { CallError, HandedBack, Refusal } from '../core/errors';
import { type Answer, type Json, toHex } from '../core/json';

interface Awaited {
  exchange: Exchange;
  resolve(result: Json): void;
  reject(error: CallError): void;
  answer: Promise<Answer | undefined>;
}

const TOKENS = 256 - FIRST_AMEND_STATUS;

export class Amendments {
  private readonly awaited = new Map<number, Awaited>();
  private count = 0;

  /** Gives what to fail the call with, and the original's result to come. `answer` is the handler's, once it has that. */
  begin(exchange: Exchange, answer: Promise<Answer | undefined>): [HandedBack, Promise<Json>] {
    const status = FIRST_AMEND_STATUS + (this.count++ % TOKENS);
    this.awaited.get(status)?.reject(new CallError('TIMEOUT', "the target's own function did not return"));
    const result = new Promise<Json>((resolve, reject) =>
      this.awaited.set(status, { exchange, answer, resolve, reject }),
    );
    return [new HandedBack(status), result];
  }

  async serve(suid: number, command: Reader): Promise<Uint8Array> {
    const status = command.byte();
    const awaited = this.awaited.get(status);
    if (awaited?.exchange.entry.suid !== suid) throw new HandedBack();
    this.awaited.delete(status);
    const original = command.raw(command.left).slice();
    const result = awaited.exchange.decodeResult(new Reader(original));
    awaited.resolve(result);
    const answer = await awaited.answer;
    if (Object.keys(answer?.out ?? {}).length > 0)
      throw new Refusal('out', 'cannot be given once the original has run: what that wrote stays.');
    if (answer?.return === undefined) throw new HandedBack();
    if (typeof result !== 'object' && answer.return === result) throw new HandedBack();
    const amended = awaited.exchange.encodeResult(answer.return);
    // So that the caller has the original's own pointers, and not copies.
    if (toHex(amended) === toHex(original)) throw new HandedBack();
    return amended;
  }

  /** When the session has ended. */
  abandon(): void {
    for (const { reject } of this.awaited.values()) reject(new CallError('LINK'));
    this.awaited.clear();
  }
}

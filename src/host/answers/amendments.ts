/** Calls that were handed back to the target's own function, and whose results are awaited: "Overrides" in docs/protocol.md. */
import { FIRST_AMEND_STATUS } from '../../wire/protocol';
import type { Reader } from '../codec/bytes';
import type { Exchange } from '../codec/exchange';
import { CallError, HandedBack } from '../core/errors';
import type { Answer, Json } from '../core/json';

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
    awaited.resolve(awaited.exchange.decodeResult(command));
    const answer = await awaited.answer;
    if (answer?.return === undefined) throw new HandedBack();
    return awaited.exchange.encodeResult(answer.return);
  }

  /** When the session has ended. */
  abandon(): void {
    for (const { reject } of this.awaited.values()) reject(new CallError('LINK'));
    this.awaited.clear();
  }
}

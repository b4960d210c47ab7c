/** Proxies: they have a function's prototype, and call it at the other end. */
import type { FunctionInterface } from '../../database/database';
import { responseLimits } from '../../wire/limits';
import { type Lines, paragraphs, stringLiteral, when } from '../c/code';
import { proxyChanges } from './changes';
import { Frame } from './frame';
import { total } from './memory';
import { type Side, sourceComment } from './side';
import { declareRetention } from './stub';

interface Variation {
  id?: string;
  /** Statements once the call has begun, and those that start each attempt. */
  begun?: Lines;
  first?: Lines;
  /** From `returnedStorage`, if another call is to use it too. */
  returnIn?: Lines;
}

/** Declares the storage for what a result points at, and gives what has a call use it. */
export function returnedStorage(side: Side, entry: FunctionInterface, frame: Frame): Lines {
  const { expression, bytes } = side.memory.of(entry).returned;
  if (!expression) return [];
  const storage = frame.body.local('returned', (name) => `SR_RETURNED(${name}, ${expression})`);
  side.staticBytes += bytes;
  return [`SR_RETURN_IN(${side.call}, ${storage});`];
}

/** The statements of a call across the link, short of its end. Adds to `statics` what they need at file scope. */
export function remoteCall(
  side: Side,
  entry: FunctionInterface,
  frame: Frame,
  statics: Lines,
  { id = `${entry.suid}`, begun = [], first = [], returnIn }: Variation = {},
): Lines {
  const { call } = side;
  const needs = side.memory.of(entry);
  const setUp = frame.declareCall(needs.notes);
  const changes = proxyChanges(side, entry);
  const command = changes.command([...first, ...frame.command('put')]);
  const response = changes.response(frame.response('get'));
  setUp.push(...(returnIn ?? returnedStorage(side, entry, frame)));
  if (needs.retainedBlocks > 0) {
    command.unshift(`srRetainIn(${call}, &${declareRetention(side, entry, needs.retainedBlocks, 'user', statics)});`);
  }
  const blames = [...(side.name === 'host' ? responseLimits(side.shape, entry) : [])].map(
    ([status, cause]) => `srBlame(${call}, srERR_${status}, ${stringLiteral(cause)});`,
  );
  side.callsOut = true;
  side.slots.push({ name: entry.name, amount: total(needs.user, changes.room) });
  return [
    `srBegin(${call}, &${side.module}, ${id}, "${entry.name}");`,
    ...begun,
    ...setUp,
    `while (${changes.attempt}) {`,
    ...command,
    '}',
    ...blames,
    ...when(`srOk(${call})`, response),
    ...changes.end,
  ];
}

/** What ends a function that its prototype says never returns. */
export const ending = (side: Side, entry: FunctionInterface, frame: Frame): Lines =>
  side.typeOf(entry).noreturn ? ['for (;;) continue;'] : frame.returnStatement;

/** The target has freed what a MALLOC result was copied from, so the function that frees one has only the copy left. */
function freesOwnCopy(side: Side, { name }: FunctionInterface, { arguments: [pointer], result }: Frame): Lines {
  if (side.name !== 'host' || !side.routines.deallocators.has(name)) return [];
  return [`if (srFreeHeapCopy(${pointer})) return${result ? ` ${result}` : ''};`];
}

export function proxy(
  side: Side,
  entry: FunctionInterface,
  signatureOf?: (names: string[]) => string,
  first?: Lines,
): Lines {
  const frame = new Frame(side, entry);
  const statics: Lines = [];
  const statements = [
    ...frame.declareResult(true),
    ...freesOwnCopy(side, entry, frame),
    ...remoteCall(side, entry, frame, statics, { first }),
    `srEnd(${side.call});`,
    ...ending(side, entry, frame),
  ];
  const signature =
    signatureOf?.(frame.arguments) ?? side.types.prototype(side.typeOf(entry), entry.name, frame.arguments);
  return paragraphs(statics, [sourceComment('The proxy of', entry), ...frame.body.define(signature, statements)]);
}

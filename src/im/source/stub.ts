/** Stubs: they take a call from the other end, run the function and answer. */
import type { FunctionInterface } from '../../database/database';
import { type Lines, paragraphs } from '../c/code';
import { stubChanges } from './changes';
import { Frame } from './frame';
import { exactly, FEW_NOTES, type Needs, total } from './memory';
import { optionalNeeds } from './optional';
import { type Side, sourceComment } from './side';

/** What a stub runs. */
export interface Callee {
  name: string;
  /** Statements before the arguments are read, and after. */
  before?: Lines;
  checks?: Lines;
  /** In place of a plain call of `name`. */
  run?: Lines;
}

/** A callback's command starts with its slot. */
const SLOT_BYTES = 1;

/** Declares the list of a function's RETAINED pointers, and gives its name. The User's list knows whom to ask. */
export function declareRetention(
  side: Side,
  entry: FunctionInterface,
  blocks: number,
  role: 'owner' | 'user',
  into: Lines,
): string {
  const [array, retention] = [side.names.global(entry.name, 'blocks'), side.names.global(entry.name, 'retention')];
  into.push(
    `static srRetainedBlock ${array}[${blocks}];`,
    `static srRetention ${retention} = {${array}, ${blocks}, 0, ${role === 'user' ? `&${side.module}` : 0}, ${entry.suid}, 0};`,
  );
  side.staticBytes += (3 * blocks + 6) * side.database.target.pointerSize;
  return retention;
}

function prepare(side: Side, entry: FunctionInterface, needs: Needs, statics: Lines): Lines {
  const { call } = side;
  const lines: Lines = [];
  if (needs.notes > FEW_NOTES) {
    lines.push(`srNotesIn(${call}, (srNote *)srAllocate(${call}, ${needs.notes} * sizeof(srNote)), ${needs.notes});`);
  }
  if (needs.retainedBlocks > 0) {
    const storage = side.names.global(entry.name, 'retained');
    statics.push(
      `static unsigned char ${storage}[SR_KEPT_SIZE(${needs.retained.expression}, ${needs.retainedBlocks})];`,
    );
    side.staticBytes += needs.retained.bytes;
    const retention = declareRetention(side, entry, needs.retainedBlocks, 'owner', statics);
    side.controls.push({ id: `SR_ID(srOP_FETCH, ${entry.suid})`, lines: [`srServeFetch(${call}, &${retention});`] });
    lines.push(
      `srKeepIn(${call}, ${side.name === 'host' ? `srOwn(${storage}, sizeof ${storage})` : storage}, sizeof ${storage});`,
      `SR_GUARD_KEPT(${call});`,
      `srRetainIn(${call}, &${retention});`,
    );
  }
  return lines;
}

export function addStub(side: Side, entry: FunctionInterface, calleeOf: (frame: Frame) => Callee): void {
  const { call } = side;
  const name = side.names.global(entry.name, 'stub');
  const needs = side.memory.of(entry);
  const frame = new Frame(side, entry);
  const callee = calleeOf(frame);
  const statics: Lines = [];
  const catches = side.database.language === 'c++' && !side.options.suppressExceptionHandling;
  const changes = stubChanges(side, entry);
  const reading = [
    ...frame.declareArguments(),
    ...frame.declareResult(false),
    ...prepare(side, entry, needs, statics),
    ...changes.command([...(callee.before ?? []), ...frame.command('get')]),
  ];
  const verifying = entry.parameters.some(({ node }) => side.pointerHolders.has(node))
    ? [`if (!SR_VERIFY(${call})) return;`]
    : [];
  const running = [
    ...(callee.run ?? frame.invoke(callee.name)),
    ...verifying,
    ...changes.response(frame.response('put')),
  ];
  const statements = [
    ...reading,
    ...(callee.checks ?? []),
    `if (!srRun(${call})) return;`,
    ...(catches ? ['SR_TRY {', ...running, `} SR_CATCH(${call})`] : running),
    'SR_STAY();',
  ];
  side.served.push(
    paragraphs(statics, [
      sourceComment('The stub of', entry),
      ...frame.body.define(`static void ${name}(srCall *${call})`, statements),
    ]),
  );
  side.stubs.set(entry.suid, name);
  side.slots.push({
    name: entry.name,
    amount: total(needs.owner, changes.room, exactly(entry.callee.kind === 'callback' ? SLOT_BYTES : 0)),
  });
}

/** A callee that is looked up when the call comes. `lookup` gives an `srFunction`. */
export function calleeFound(side: Side, entry: FunctionInterface, frame: Frame, lookup: string): Callee {
  const { types } = side;
  const name = frame.body.local('function', (local) => types.declare(types.pointerTo(entry.type), local));
  return { name, before: [`${name} = (${side.pointerTypeOf(entry)})${lookup};`] };
}

/** A function by its name, or a Brew method through its object. */
export function calleeNamed(side: Side, entry: FunctionInterface, frame: Frame, name = entry.name): Callee {
  if (entry.callee.kind !== 'method') {
    // As a number, or GCC remarks on each address that is not weak.
    const missing = [side.isMissing(entry, name), ...optionalNeeds(side, entry).map((need) => `!(srAddress)&${need}`)];
    return { name, checks: missing.map((condition) => side.failIf(condition)) };
  }
  const [self] = frame.arguments;
  const method = `${self}->${entry.callee.member}`;
  return { name: method, checks: [`srCheck(${side.call}, ${self} && ${method}, srERR_NULL_METHOD);`] };
}

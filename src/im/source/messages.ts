/** Messages: a typed function to send each and to take each role, and the routing behind them. */
import type { FunctionInterface, MessageInterface } from '../../database/database';
import { type Lines, paragraphs, plain, when } from '../c/code';
import type { CTypes, FunctionType } from '../c/types';
import { Frame } from './frame';
import { enableTracing } from './interceptor';
import { remoteCall } from './proxy';
import { type Side, sourceComment } from './side';
import { addStub } from './stub';

const hasOneReceiver = ({ kind }: MessageInterface): boolean => kind === 'command' || kind === 'two-way';

/** The parameters of a function that sends: the payload, and where the response goes. */
function sendParameters(types: CTypes, call: FunctionInterface, payload: string[], response: string): string[] {
  const { parameters, returns } = types.at(call.type) as FunctionType;
  return [
    ...parameters.map((type, index) => types.declare(type, payload[index])),
    ...(call.returns === undefined ? [] : [types.declare(types.pointerTo(types.unqualified(returns)), response)]),
  ];
}

interface Wrapper {
  prototype: string;
  /** Where a `send` starts looking for receivers, or the role that the others take or give up. */
  start?: string;
  registration?: string;
}

/** The functions that a program calls for a message. `payload`, `response` and `handler` name their parameters. */
export function messageWrappers(
  types: CTypes,
  message: MessageInterface,
  call: FunctionInterface,
  [payload, response, handler]: [string[], string, string],
): Wrapper[] {
  const sent = sendParameters(types, call, payload, response).join(', ') || 'void';
  const sender = (word: string, start: string): Wrapper => ({
    prototype: `srStatus ${message.name}_${word}(${sent})`,
    start,
  });
  const taker = (word: string, role: string, taken: string): Wrapper => ({
    prototype: `srStatus ${message.name}_${word}(${types.declare(types.pointerTo(call.type), handler)})`,
    registration: `${role}, (srFunction)${handler}, ${taken}`,
  });
  if (!hasOneReceiver(message)) {
    return [
      sender('send', 'srTO_SUBSCRIBERS'),
      taker('subscribe', 'srROLE_SUBSCRIBER', '1'),
      taker('unsubscribe', 'srROLE_SUBSCRIBER', '0'),
    ];
  }
  return [
    sender('send', 'srTO_OVERRIDE'),
    sender('sendToOwner', 'srTO_OWNER'),
    taker('own', 'srROLE_OWNER', `${handler} != 0`),
    taker('override', 'srROLE_OVERRIDE', `${handler} != 0`),
  ];
}

class MessageCode {
  private readonly box: string;
  private readonly start: string;
  private readonly response: string;
  /** The payload, if it is the pool's. */
  private readonly pooled: string | undefined;

  constructor(
    private readonly side: Side,
    private readonly message: MessageInterface,
    private readonly entry: FunctionInterface,
  ) {
    this.box = side.names.global(entry.name, 'mailbox');
    [this.start, this.response] = ['start', 'response'].map((word) => side.names.prefix + word);
    const payload = entry.parameters.length > 0 ? side.shape.nodes[entry.parameters[0].node] : undefined;
    this.pooled = payload?.kind === 'pointer' && payload.usage === 'POOL' ? side.parameterNames(entry)[0] : undefined;
  }

  add(): void {
    const { side, entry, message, box } = this;
    const { call, module } = side;
    const [remote, route] = ['remote', 'route'].map((word) => side.names.global(entry.name, word));
    side.declarations.push(`static srMailbox ${box};`, `${this.signature(route)};`);
    side.staticBytes += 9 * side.database.target.pointerSize;

    const first = hasOneReceiver(message) ? `${call}->srId ? srTO_OWNER : srTO_OVERRIDE` : 'srTO_SUBSCRIBERS';
    addStub(side, entry, (frame) => ({
      name: route,
      run: [`srFail(${call}, ${this.callOf(route, first, `&${frame.result}`)});`],
    }));
    if (hasOneReceiver(message)) {
      side.controls.push({
        id: `SR_ID(srOP_TO_OWNER, ${entry.suid})`,
        lines: [`${call}->srId = srOP_TO_OWNER;`, `${side.stubs.get(entry.suid)}(${call});`],
      });
    }
    if (side.name === 'host') side.greeting.push(`srAnnounceRoles(&${box}, &${module}, ${entry.suid});`);
    else
      side.controls.push({ id: `SR_ID(srOP_REGISTER, ${entry.suid})`, lines: [`srServeRegister(${call}, &${box});`] });

    const names: [string[], string, string] = [
      side.parameterNames(entry),
      this.response,
      `${side.names.prefix}handler`,
    ];
    const wrappers = messageWrappers(side.types, message, entry, names).map(({ prototype, start, registration }) => {
      const action = start
        ? this.callOf(side.name === 'host' ? remote : route, start, this.response)
        : `srRegister(&${box}, &${module}, ${entry.suid}, ${registration})`;
      return [`SR_EXTERN_C ${prototype};`, prototype, '{', `return ${action};`, '}'];
    });
    side.calling.push(
      paragraphs([sourceComment('The message', entry), ...this.remote(remote)], this.route(route, remote), ...wrappers),
    );
  }

  private signature(name: string): string {
    const parameters = sendParameters(this.side.types, this.entry, this.side.parameterNames(this.entry), this.response);
    return `static srStatus ${name}(${[`unsigned ${this.start}`, ...parameters].join(', ')})`;
  }

  private callOf(name: string, start: string, response: string): string {
    return `${name}(${[start, ...this.side.parameterNames(this.entry), ...(this.entry.returns === undefined ? [] : [response])].join(', ')})`;
  }

  private giveResponse({ result }: Frame): Lines {
    return result ? [`if (${this.response}) srCopy(${this.response}, &${result}, sizeof ${result});`] : [];
  }

  private remote(name: string): Lines {
    const { side, entry, pooled } = this;
    const frame = new Frame(side, entry);
    const statics: Lines = [];
    const id = `SR_ID(${this.start} == srTO_OWNER ? srOP_TO_OWNER : srOP_CALL, ${entry.suid})`;
    // The payload is freed even if the link is down and nothing is put.
    const begun = pooled ? [`srFreeAfter(${side.call}, ${pooled});`] : [];
    const statements = [
      ...frame.declareResult(true),
      ...remoteCall(side, entry, frame, statics, { id, begun }),
      ...this.giveResponse(frame),
    ];
    return [
      ...statics,
      ...frame.body.define(this.signature(name), [...statements, `return srEndQuietly(${side.call});`]),
    ];
  }

  /** On the host, no place is ever the other end's, and nothing is traced. */
  private route(name: string, remote: string): Lines {
    const { side, entry, message, pooled } = this;
    const { call } = side;
    const frame = new Frame(side, entry);
    const [status, place, handler] = [
      frame.body.local('status', 'srStatus'),
      frame.body.local('place', 'unsigned'),
      frame.body.local('handler', 'srFunction'),
    ];
    const isTarget = side.name === 'target';
    const event = (kind: string, payload: () => Lines): Lines =>
      isTarget ? when(`srOpenEvent(${call}, ${kind})`, [...payload(), `srCloseEvent(${call});`]) : [];
    if (isTarget) enableTracing(side);
    return frame.body.define(this.signature(name), [
      ...frame.declareResult(true),
      ...(isTarget ? [`srBeginTrace(${call}, ${entry.suid});`, ...frame.declareCall(side.memory.of(entry).notes)] : []),
      ...event('srEVENT_CALL', () => frame.command('put')),
      `${status} = ${hasOneReceiver(message) ? 'srERR_NO_OWNER' : 'srOK'};`,
      `for (${place} = ${this.start}; srNextReceiver(&${this.box}, &${place}, &${handler});) {`,
      `${status} = srOK;`,
      ...(pooled ? [`srPoolShare(${pooled});`] : []),
      `if (${handler}) {`,
      ...frame.invoke(`((${side.pointerTypeOf(entry)})${handler})`),
      '} else {',
      `${status} = ${this.callOf(remote, this.start, `&${frame.result}`)};`,
      '}',
      '}',
      ...event('srEVENT_RETURN', () => frame.response('put')),
      ...(pooled ? [`srPoolFree(${plain(pooled)});`] : []),
      ...this.giveResponse(frame),
      `return ${status};`,
    ]);
  }
}

export function addMessage(side: Side, message: MessageInterface, call: FunctionInterface): void {
  new MessageCode(side, message, call).add();
}

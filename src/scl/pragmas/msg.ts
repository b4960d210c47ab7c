/** scl_msg captures a message. Its id holds the SUID in bits 0 to 23, and its attributes above them. */
import { bare, isVoid, type Loc, layoutOf, note, type Span, type Type, whyNoLayout } from '../../c';
import { interfaceRoot, type Root, signature } from '../fields/root';
import type { Argument, SclPragma } from '../language/pragma';
import { type RuleId, refuse } from '../language/rules';
import type { CapturedMessage } from '../model';
import type { PragmaDefinition } from '../reading/form';
import type { Reader } from '../reading/reader';
import { LARGEST_SUID } from './function';

const EXCHANGES = ['command', 'response', 'two-way', 'broadcast'] as const;
const SIDES = [
  { side: 'command', byValue: 1 << 26, isPrivate: 1 << 28 },
  { side: 'response', byValue: 1 << 27, isPrivate: 1 << 29 },
] as const;

type Payloads = Partial<Record<'command' | 'response', Type>>;

export const sclMsg: PragmaDefinition = {
  name: 'scl_msg',
  role: 'capture',
  summary: 'Captures a message, named after the macro of its id. Only a two-way message has two payloads.',
  form: [
    { role: 'id', kind: 'macro' },
    { role: 'payload', kind: 'type', optional: true },
    { role: 'response', kind: 'type', optional: true },
  ],
  read(args, reader) {
    const { pragma, program } = reader;
    const { text: name, span } = args.get('id');
    pragma.subject = name;
    const { smid, loc } = readId(args.get('id'), reader);
    const other = program.named(name);
    if (other || reader.scope.lookup(name)?.kind === 'function') {
      const notes = other ? [note(other.pragma.span, 'It is captured here.')] : [];
      refuse('MSG-3', span, `Another message or a function is named '${name}'.`, { notes });
    }
    const exchange = EXCHANGES[(smid >>> 24) & 3];
    const payloads = readPayloads(exchange, args.optional('payload'), args.optional('response'), reader);
    const root = { ...payloadRoot('message', name, pragma, payloads), oneWay: exchange !== 'two-way' };
    const passing = readPassing(smid, payloads, span, reader);
    const suid = smid & LARGEST_SUID;
    program.capture({ kind: 'message', name, pragma, loc, root, smid, suid, exchange, passing, responses: [] }, span);
  },
};

export function payloadRoot(
  kind: 'message' | 'trace',
  name: string,
  pragma: SclPragma,
  { command, response }: Payloads,
): Root {
  const parameter = { name: kind === 'message' ? 'command' : 'payload', loc: pragma.source.loc, attributes: [] };
  return interfaceRoot(kind, name, signature(command ? [{ ...parameter, type: command }] : [], response), pragma.span);
}

export function readPayloadType(argument: Argument, code: RuleId, reader: Reader): Type {
  const type = reader.type(argument, code);
  if (layoutOf(type, reader.program.unit.target) && bare(type).kind !== 'reference') return type;
  return refuse(code, argument.span, `'${argument.text}' cannot be a payload: ${whyNoLayout(type)}.`);
}

function readId(argument: Argument, reader: Reader): { smid: number; loc?: Loc } {
  const { text, span } = argument;
  const macro = reader.scope.macro(text);
  if (!macro && reader.program.unit.scope.macro(text)) {
    refuse('GEN-2', span, `'${text}' is defined after this pragma. Move the pragma down.`);
  }
  if (!macro || macro.parameters) {
    refuse('MSG-1', span, `A message takes its name from an object-like macro, which '${text}' is not.`);
  }
  const value = reader.integer(argument, 'MSG-1');
  if (value < 0n || value >= 2n ** 32n) refuse('MSG-2', span, `'${text}' is ${value}, which is not a 32-bit id.`);
  const smid = Number(value);
  if ((smid & LARGEST_SUID) === 0) refuse('MSG-2', span, `The SUID of '${text}', its lowest 24 bits, must not be 0.`);
  return { smid, loc: macro.predefined ? undefined : macro.loc };
}

function readPayloads(
  exchange: CapturedMessage['exchange'],
  first: Argument | undefined,
  second: Argument | undefined,
  reader: Reader,
): Payloads {
  if (second && exchange !== 'two-way') {
    refuse('MSG-4', second.span, 'Only a two-way message has two payloads. Add srMT_TWO to its id, or remove one.');
  }
  const read = (argument: Argument | undefined, mayBeVoid: boolean): Type | undefined => {
    if (!argument) return undefined;
    if (!isVoid(reader.type(argument, 'MSG-6'))) return readPayloadType(argument, 'MSG-6', reader);
    if (mayBeVoid) return undefined;
    return refuse(
      'MSG-5',
      argument.span,
      "'void' stands only for the command before a response. Leave this payload out.",
    );
  };
  if (exchange === 'response' || exchange === 'broadcast') return { response: read(first, false) };
  return { command: read(first, second !== undefined), response: read(second, false) };
}

function readPassing(smid: number, payloads: Payloads, span: Span, reader: Reader): CapturedMessage['passing'] {
  const passing: CapturedMessage['passing'] = {};
  const warn = (problem: string) => reader.warn('MSG-7', span, `The id ${problem}; that attribute is ignored.`);
  for (const { side, byValue, isPrivate } of SIDES) {
    if (!payloads[side]) {
      if (smid & (byValue | isPrivate)) warn(`says how the ${side} is passed, but there is none`);
      continue;
    }
    if (smid & byValue && smid & isPrivate) warn(`asks for private memory, but the ${side} is passed by value`);
    passing[side] = smid & byValue ? 'value' : smid & isPrivate ? 'private' : 'pool';
  }
  if (smid >>> 30 !== 0) warn('has an access class other than srAC_MSG');
  return passing;
}

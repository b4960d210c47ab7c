/** scl_tracepoint declares a trace point and its payload. */
import { note } from '../../c';
import { refuse } from '../language/rules';
import type { CapturedTracePoint } from '../model';
import type { PragmaDefinition } from '../reading/form';
import type { Program } from '../reading/program';
import { payloadRoot, readPayloadType } from './msg';

export const sclTracepoint: PragmaDefinition = {
  name: 'scl_tracepoint',
  role: 'capture',
  summary: 'Declares a trace point, and the type of the data that it sends.',
  form: [
    { role: 'id', kind: 'constant' },
    { role: 'payload', kind: 'type', optional: true },
  ],
  read(args, reader) {
    const { pragma, program, scope } = reader;
    const { text, span } = args.get('id');
    pragma.subject = text;
    const id = reader.positive(args.get('id'), 'TP-1', "A trace point's id", 2 ** 32 - 1);
    const named = scope.macro(text) ?? scope.lookup(text);
    const name = named ? text : String(id);
    pragma.subject = name;
    const other = tracePoint(program, (each) => each.id === id || each.name === name);
    if (other) {
      const notes = [note(other.pragma.span, 'It is declared here.')];
      refuse('TP-2', span, `Trace point ${other.id} is declared already, as '${other.name}'.`, { notes });
    }
    const given = args.optional('payload');
    const command = given && readPayloadType(given, 'TP-4', reader);
    const root = payloadRoot('trace', name, pragma, { command });
    // Its macro may be a message's too, which then keeps the name in specifiers.
    program.capture({ kind: 'trace', name, pragma, root: { ...root, key: `trace ${root.key}` }, id });
  },
};

export function tracePoint(
  program: Program,
  test: (each: CapturedTracePoint) => boolean,
): CapturedTracePoint | undefined {
  return program.interfaces.find((each): each is CapturedTracePoint => each.kind === 'trace' && test(each));
}

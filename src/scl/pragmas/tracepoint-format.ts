/** scl_tracepoint_format: how a trace point is shown, as for printf. */
import { bare, isFloating, isInteger, note, printType, type Span } from '../../c';
import { Field } from '../fields/field';
import { memberPath, wayDown } from '../fields/references';
import { ELEMENT } from '../fields/settings';
import { elementOf, isByte, pointeeOf } from '../fields/type-facts';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { FormatArgument } from '../model';
import { namesMember, selectRelative } from '../reading/addressing';
import type { PragmaDefinition } from '../reading/form';
import type { Reader } from '../reading/reader';
import { tracePoint } from './tracepoint';

type Kind = 'an integer' | 'a floating value' | 'text' | 'a pointer';

const CONVERSIONS: [RegExp, Kind][] = [
  [/[diouxXc]/, 'an integer'],
  [/[eEfgG]/, 'a floating value'],
  [/s/, 'text'],
  [/p/, 'a pointer'],
];

export const sclTracepointFormat: PragmaDefinition = {
  name: 'scl_tracepoint_format',
  role: 'capture',
  summary: "Gives a trace point a printf format. Its arguments are the payload's fields, or constants.",
  form: [
    { role: 'id', kind: 'interface' },
    { role: 'format', kind: 'string' },
    { role: 'arguments', kind: 'member', optional: true, repeats: true },
  ],
  read(args, reader) {
    const { pragma, program } = reader;
    const id = reader.integer(args.get('id'));
    const point = tracePoint(program, (each) => BigInt(each.id) === id);
    if (!point) refuse('FMT-1', args.get('id').span, `No earlier scl_tracepoint declares '${args.get('id').text}'.`);
    pragma.subject = point.name;
    if (point.format) {
      const notes = [note(point.format.pragma.span, 'The first one is here.')];
      refuse('FMT-4', args.get('id').span, `'${point.name}' has a format already.`, { notes });
    }
    const { span } = args.get('format');
    const format = reader.constant(args.get('format'), 'GEN-1');
    if (format.kind !== 'string') refuse('GEN-1', span, 'The format is a string in quotes.');

    const payload = Field.top(program, point.root).parts().at(0);
    const given = args
      .all('arguments')
      .map((argument) => ({ ...argument, ...readArgument(argument, payload, reader) }));
    const wanted = conversionsOf(format.value, span);
    if (wanted.length !== given.length) {
      refuse(
        'FMT-3',
        span,
        `The format takes ${wanted.length} argument${wanted.length === 1 ? '' : 's'}, not ${given.length}.`,
      );
    }
    for (const [index, { conversion, kind }] of wanted.entries()) {
      const { text, span: at } = given[index];
      if (given[index].kind !== kind) refuse('FMT-3', at, `'${conversion}' shows ${kind}, which '${text}' is not.`);
    }
    point.format = { text: format.value, arguments: given.map(({ value }) => value), pragma };
  },
};

function conversionsOf(format: string, span: Span): { conversion: string; kind: Kind }[] {
  const found = format.matchAll(/%%|%[-+ #0]*\d*(?:\.\d*)?(?:hh|ll|[hljztL])?(.?)/gs);
  return [...found].flatMap(([conversion, letter]) => {
    if (conversion === '%%') return [];
    const kind = CONVERSIONS.find(([letters]) => letters.test(letter))?.[1];
    return kind
      ? { conversion, kind }
      : refuse('FMT-3', span, `'${conversion}' is not a conversion that a trace can show.`);
  });
}

function readArgument(
  argument: Argument,
  payload: Field | undefined,
  reader: Reader,
): { value: FormatArgument; kind?: Kind } {
  const { text, span, tokens } = argument;
  // A payload that is no struct has no member to name: its type stands for it.
  const whole = payload && text === printType(payload.declared) ? payload : undefined;
  const isField = payload && namesMember(payload, argument, reader);
  const field = isField ? selectRelative({ field: payload, assumptions: [] }, argument, reader).field : whole;
  if (payload && field) {
    if (wayDown(payload, field).some(({ step }) => step === ELEMENT)) {
      refuse('FMT-2', span, `'${text}' lies behind a pointer or in an array, so it is not one value of the payload.`);
    }
    return { value: { path: memberPath(payload, field) }, kind: kindOf(field) };
  }
  const outcome = reader.scope.evaluate(tokens);
  if (!outcome.ok) refuse('FMT-2', span, `'${text}' is neither a constant nor a field of the payload.`);
  const constant = outcome.value;
  if (constant.kind === 'string') return { value: { text: constant.value }, kind: 'text' };
  if (constant.kind === 'float') return { value: { float: constant.value }, kind: 'a floating value' };
  return { value: { integer: String(constant.value) }, kind: pointeeOf(constant.type) ? 'a pointer' : 'an integer' };
}

function kindOf({ type }: Field): Kind | undefined {
  if (isInteger(type)) return 'an integer';
  if (isFloating(type)) return 'a floating value';
  if (bare(type).kind === 'pointer') return 'a pointer';
  const element = elementOf(type);
  return element && isByte(element) ? 'text' : undefined;
}

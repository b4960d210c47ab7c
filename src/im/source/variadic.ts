/** Variadic functions. One like printf is sent its finished text; the host refuses a call of any other. */
import { type FunctionInterface, formatOf } from '../../database/database';
import { type Lines, paragraphs } from '../c/code';
import { Frame } from './frame';
import { ending, remoteCall } from './proxy';
import { type Side, sourceComment } from './side';
import { addStub, calleeNamed } from './stub';

function refusingProxy(side: Side, entry: FunctionInterface): Lines {
  const frame = new Frame(side, entry);
  const { call } = side;
  return frame.body.define(side.types.prototype(side.typeOf(entry), entry.name, frame.arguments), [
    ...frame.declareResult(true),
    ...frame.declareCall(0),
    ...frame.arguments.map((name) => `(void)${name};`),
    `srBegin(${call}, &${side.module}, ${entry.suid}, "${entry.name}");`,
    `srFail(${call}, srERR_VARIADIC);`,
    `srEnd(${call});`,
    ...ending(side, entry, frame),
  ]);
}

function formattingProxy(side: Side, entry: FunctionInterface, max: number): Lines {
  const frame = new Frame(side, entry);
  const { call, types } = side;
  const last = frame.arguments.length - 1;
  const text = frame.arguments[last];
  const format = `${side.names.prefix}format`;
  const rest = frame.body.local('rest', 'va_list');
  frame.body.declare(types.declare(types.unqualified(side.shape.nodes[entry.parameters[last].node].type), text));
  const begun = [
    `SR_AT(${call}, "${entry.parameters[last].name}");`,
    `va_start(${rest}, ${format});`,
    `${text} = srFormat(${call}, ${max}, ${format}, ${rest});`,
    `va_end(${rest});`,
  ];
  const statics: Lines = [];
  const statements = [
    ...frame.declareResult(true),
    ...remoteCall(side, entry, frame, statics, { begun }),
    `srEndFormatted(${call}, ${text});`,
    ...ending(side, entry, frame),
  ];
  const signature = types.prototype(side.typeOf(entry), entry.name, frame.arguments.with(last, format));
  return paragraphs(statics, frame.body.define(signature, statements));
}

export function variadicProxy(side: Side, entry: FunctionInterface): Lines {
  const max = formatOf(side.database, entry)?.string;
  return [
    sourceComment('The proxy of', entry),
    ...(max === undefined ? refusingProxy(side, entry) : formattingProxy(side, entry, max)),
  ];
}

export function addVariadicStub(side: Side, entry: FunctionInterface): void {
  const node = formatOf(side.database, entry);
  if (!node) return;
  const pointer = side.types.bare(node.type);
  const format = 'type' in pointer && side.types.has(pointer.type, 'const') ? '"%s"' : '(char *)SR_PLAIN("%s")';
  addStub(side, entry, (frame) => {
    const callee = calleeNamed(side, entry, frame);
    const text = frame.arguments[frame.arguments.length - 1];
    return {
      ...callee,
      checks: [...(callee.checks ?? []), `srCheck(${side.call}, ${text} != 0, srERR_MALFORMED);`],
      run: frame.invoke(callee.name, frame.arguments.toSpliced(-1, 0, format)),
    };
  });
}

/** One call's command and response, for its User, its Owner or a tracer. */
import { isShared, type Member } from '../../scl/language/payload';
import type { Entry } from '../core/catalog';
import { CallError, ExplainedError, isStatus, Refusal, type Warning } from '../core/errors';
import { type Answer, type Input, type Inputs, type Json, own, type Result, type Values } from '../core/json';
import { Accept, checkNames, type Giver, type Retained } from './accept';
import { type Mover, type Reader, Writer } from './bytes';
import { type Cell, countIn, filledOf, isSingle, itemOf, type Scope } from './cells';
import type { Define } from './references';
import type { Context } from './scalars';
import { Show, type Viewer } from './show';
import type { Suspects } from './suspects';
import { Transfer } from './transfer';
import { withFormatFilled } from './variadic';

const RETURN = 'return';

/** The parameters and then the return value. */
export const rootOf = ({ parameters, returns }: Entry): Member[] =>
  returns === undefined ? parameters : [...parameters, { name: RETURN, node: returns }];

/** Showing refuses only an undecided pointer. It came from the other end, so the call fails. */
function decided<T>(show: () => T): T {
  try {
    return show();
  } catch (error) {
    throw error instanceof Refusal ? new ExplainedError('UNDECIDED', error.message.replace(/\.$/, '')) : error;
  }
}

export class Exchange {
  retained: Retained[] = [];
  /** Of the command that was written. */
  warnings: Warning[] = [];
  private sent?: { suspects: Suspects; bytes: number };
  private readonly root: Scope;
  private readonly order: number[];

  constructor(
    private readonly context: Context,
    readonly entry: Entry,
    private readonly traced = false,
  ) {
    this.root = { members: rootOf(entry), cell: {}, pass: entry.parameters.length };
    this.order = context.catalog.shape.rootOrder(entry);
  }

  writeCommand(writer: Writer, args: Input, giver?: Giver): void {
    const { name, parameters } = this.entry;
    const given = checkNames(
      withFormatFilled(this.context.catalog, this.entry, args),
      'arguments',
      parameters.map((each) => each.name),
      `a parameter of ${name}`,
      '',
    );
    const accept = new Accept(this.context, giver);
    for (const index of this.order.filter((each) => each < parameters.length)) {
      const { name: field, node } = parameters[index];
      const place = { field, pass: 'command', scope: this.root, required: true } as const;
      accept.value(node, itemOf(this.root.cell, index), own(given, field), place);
    }
    accept.finish();
    this.retained = accept.retained;
    this.warnings = accept.dropped.map(({ field, direction }) => ({
      kind: 'dropped',
      name,
      parameter: field.split(/[.[]/)[0],
      message: `'${field}' is ${direction}, so the data given for it is not sent. To send it, qualify it as ${direction === 'OUT' ? 'INOUT' : 'INRETURN'}.`,
    }));
    this.move(writer, this.root, 'command');
    this.sent = { suspects: accept.suspects, bytes: writer.bytes.length };
  }

  /** The error with its cause, where the target gave only a status. */
  explain(error: unknown): unknown {
    if (!(error instanceof CallError) || error instanceof ExplainedError || !isStatus(error.code)) return error;
    const detail = this.sent?.suspects.blame(this.context.catalog, this.entry, error.code, this.sent.bytes);
    return detail ? new ExplainedError(error.code, detail) : error;
  }

  readCommand(reader: Reader): Values {
    this.move(reader, this.root, 'command');
    reader.end();
    return this.showCommand();
  }

  /** Reads a payload that changes to shared objects follow. It can be shown once those have been fetched. */
  receive(reader: Reader, part: 'command' | 'response', define: Define): void {
    const { nodes } = this.context.catalog;
    this.move(reader, this.root, part, define);
    if (part === 'command') return;
    for (const [index, { node: id }] of this.entry.parameters.entries()) {
      const [node, cell] = [nodes[id], itemOf(this.root.cell, index)];
      const filled = isShared(node) && node.string === undefined && filledOf(nodes, node, this.root);
      if (filled) cell.room = Math.max(0, Math.min(cell.room ?? 0, countIn(filled) || 0));
    }
  }

  showCommand(viewer?: Viewer): Values {
    const show = new Show(this.context, this.traced, viewer);
    return decided(() => show.members(this.entry.parameters, this.root.cell, 'command'));
  }

  /** Leaves the command's cells as they are, so that a refused answer can be mended and given again. */
  writeResponse(writer: Writer, answer: Answer | undefined, giver?: Giver): void {
    const { name, parameters } = this.entry;
    const { catalog } = this.context;
    const given = checkNames(answer as Inputs, 'answer', [RETURN, 'out', 'pass'], 'a part of an answer', '');
    const outs = parameters.filter(({ node }) => catalog.holdsOuts(node)).map((each) => each.name);
    const out = checkNames(given.out, 'out', outs, `a parameter of ${name} that comes back`, '');
    const scope = { ...this.root, cell: structuredClone(this.root.cell) };
    const accept = new Accept(this.context, giver);
    for (const index of this.order) {
      const { name: field, node } = scope.members[index];
      const required = index === parameters.length;
      const value = required ? given.return : own(out, field);
      accept.value(node, itemOf(scope.cell, index), value, {
        field,
        pass: required ? 'values' : 'outs',
        scope,
        required,
      });
    }
    accept.finish();
    this.move(writer, scope, 'response');
  }

  readResponse(reader: Reader): Result {
    this.move(reader, this.root, 'response');
    reader.end();
    return this.showResponse();
  }

  showResponse(viewer?: Viewer): Result {
    const { parameters, returns } = this.entry;
    const { cell } = this.root;
    const show = new Show(this.context, this.traced, viewer);
    return decided(() => ({
      return:
        returns === undefined ? null : (show.named(RETURN, returns, itemOf(cell, parameters.length), 'values') ?? null),
      out: show.members(parameters, cell, 'outs'),
    }));
  }

  /** The result by itself. It follows the command, on which a count or a union in it may depend. */
  encodeResult(value: Input): Uint8Array {
    const { returns, parameters } = this.entry;
    const writer = new Writer();
    if (returns === undefined) return writer.bytes;
    const scope = { ...this.root, cell: structuredClone(this.root.cell) };
    const [accept, cell] = [new Accept(this.context), itemOf(scope.cell, parameters.length)];
    accept.value(returns, cell, value, { field: RETURN, pass: 'values', scope, required: true });
    accept.finish();
    new Transfer(this.context.catalog, writer).value(returns, cell, 'values', scope);
    return writer.bytes;
  }

  decodeResult(reader: Reader): Json {
    const { returns } = this.entry;
    const cell: Cell = {};
    if (returns !== undefined) new Transfer(this.context.catalog, reader).value(returns, cell, 'values', this.root);
    reader.end();
    return returns === undefined
      ? null
      : (decided(() => new Show(this.context).value(returns, cell, 'values')) ?? null);
  }

  readFetched(reader: Reader, { node }: Retained): Json {
    const transfer = new Transfer(this.context.catalog, reader);
    const show = new Show(this.context);
    const cell: Cell = {};
    const count = reader.count();
    if (isSingle(node)) transfer.value(node.element, cell, 'values');
    else transfer.elements(node.element, cell, count, 'values');
    reader.end();
    if (isSingle(node)) return show.value(node.element, cell, 'values') ?? null;
    if (node.string === undefined) return show.run(node, cell, 'values');
    // The whole buffer of a string comes.
    const units = Array.from(cell.bytes ?? cell.items?.map(({ integer }) => Number(integer)) ?? []);
    const text = units.slice(0, [...units, 0].indexOf(0));
    return show.run(node, { bytes: Uint8Array.from(text), units: text }, 'values');
  }

  private move(mover: Mover, scope: Scope, part: 'command' | 'response', define?: Define): void {
    const transfer = new Transfer(this.context.catalog, mover, define);
    for (const index of this.order) {
      const isResult = index === scope.pass;
      if (isResult && part === 'command') continue;
      const pass = part === 'command' ? part : isResult ? 'values' : 'outs';
      transfer.value(scope.members[index].node, itemOf(scope.cell, index), pass, scope);
    }
  }
}

/** A value as the leaves that it names. All is checked before anything is sent. */
import type { ArrayNode, IntegerNode, PointerNode } from '../../scl/language/payload';
import { SPAN_BYTES, VARIABLE_COMMAND_BYTES } from '../../wire/variables';
import { Accept, checkNames } from '../codec/accept';
import { Writer } from '../codec/bytes';
import { type Cell, isByte } from '../codec/cells';
import type { Context } from '../codec/scalars';
import { readBytes, readUnits } from '../codec/text';
import { Transfer } from '../codec/transfer';
import { Refusal } from '../core/errors';
import { type Input, type Inputs, own } from '../core/json';
import type { Part } from '../core/variables';
import { writeSpan } from './reading';

export class Writing {
  private readonly leaves: { first: number; bytes: Uint8Array }[] = [];
  private readonly root: Part;

  constructor(
    private readonly context: Context,
    path: string,
    value: Input,
  ) {
    this.root = context.catalog.variables.find(path);
    if (value === undefined) throw new Refusal(path, 'needs a value.');
    this.take(this.root, value);
  }

  /** Spans with their values, in pieces that each fit a command. */
  pieces(): Uint8Array[] {
    const pieces: Uint8Array[] = [];
    const { leaves } = this;
    let writer = new Writer();
    for (let start = 0, end = 0; start < leaves.length; start = end) {
      let room = VARIABLE_COMMAND_BYTES - SPAN_BYTES - writer.bytes.length;
      const follows = (): boolean => end < leaves.length && leaves[end].first === leaves[start].first + end - start;
      while (follows() && leaves[end].bytes.length <= room) room -= leaves[end++].bytes.length;
      if (end === start) {
        pieces.push(writer.bytes);
        writer = new Writer();
        continue;
      }
      const span = { variable: this.root.variable, first: leaves[start].first, count: end - start };
      writeSpan(this.context.catalog, writer, span);
      for (const { bytes } of leaves.slice(start, end)) writer.raw(bytes.length, bytes);
    }
    return [...pieces, writer.bytes];
  }

  private take(part: Part, value: Input): void {
    const { node, path, bits } = part;
    if (value === undefined) return;
    if (part.readOnly) throw new Refusal(path, 'is read-only: it is const, or its scl_variable says READ.');
    if ('members' in node) {
      const names = this.context.catalog.variables.named(part).map(({ name }) => name);
      this.members(part, checkNames(value, path, names, 'a member'));
    } else if (node.kind === 'pointer') this.pointer(part, node, value);
    else if (node.kind === 'array') this.elements(part, node, value);
    else {
      const cell: Cell = {};
      new Accept(this.context).value(part.id, cell, value, { field: path, pass: 'command', bits });
      this.add(part, cell);
    }
  }

  private add({ id, first }: Part, cell: Cell): void {
    const writer = new Writer();
    new Transfer(this.context.catalog, writer).value(id, cell, 'command');
    this.leaves.push({ first, bytes: writer.bytes });
  }

  private members(record: Part, values: Inputs): void {
    const { variables } = this.context.catalog;
    const all = 'members' in record.node ? record.node.members.map((_, index) => variables.child(record, index)) : [];
    const isGiven = ({ name }: Part): boolean => own(values, name) !== undefined;
    const given = all.filter((each) => (each.name ? isGiven(each) : variables.named(each).some(isGiven)));
    if (record.node.kind === 'union' && given.length > 1)
      throw new Refusal(record.path, 'is a union, and takes one member.');
    for (const member of given) {
      if (member.name) this.take(member, values[member.name]);
      else this.members(member, values);
    }
  }

  private pointer(part: Part, node: PointerNode, value: Input): void {
    if (node.string !== undefined)
      throw new Refusal(part.path, 'points at text whose room is not known, so it can only be read.');
    if (value === null) throw new Refusal(part.path, 'is a followed pointer: only what it points at can be written.');
    if (node.sized) this.elements(part, node, value);
    else this.take(this.context.catalog.variables.child(part, 0), value);
  }

  private elements(part: Part, node: ArrayNode | PointerNode, value: Input): void {
    const { variables, nodes } = this.context.catalog;
    const [unit, length, accept] = [nodes[node.element], variables.lengthOf(part), new Accept(this.context)];
    accept.checkRoom(node, accept.lengthOf(node, value, part.path), Math.min(length, node.string ?? length), part.path);
    const raw =
      node.string === undefined
        ? isByte(unit) && readBytes(value, part.path)
        : [...readUnits(unit as IntegerNode, value, part.path), 0];
    const { signed, size } = unit as IntegerNode;
    const asUnit = (each: number): bigint => (signed ? BigInt.asIntN(8 * size, BigInt(each)) : BigInt(each));
    const elements = raw ? Array.from(raw, asUnit) : (value as Input[]);
    for (const [index, each] of elements.entries()) this.take(variables.child(part, index), each);
  }
}

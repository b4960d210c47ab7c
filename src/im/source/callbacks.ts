/** Function pointers. Only the halves that a side turns out to use are generated. */
import type { FunctionInterface } from '../../database/database';
import type { CallbackNode, NodeId } from '../../scl/language/payload';
import { conditional, controlled, joinParagraphs, type Lines, paragraphs, stringLiteral } from '../c/code';
import type { Verb } from '../marshal/walk';
import { proxy } from './proxy';
import type { Side } from './side';
import { addStub, calleeFound } from './stub';

/** The most that SR_CALLBACK_SLOTS may be. */
const MOST_SLOTS = 32;

export class Callbacks {
  private readonly routines = new Map<string, { name: string; verb: Verb; callees: CallbackNode['callees'] }>();
  /** By callback: the table of this side's functions, and that of the stand-ins for the other side's. */
  private readonly ours = new Map<string, string>();
  private readonly theirs = new Map<string, string>();
  /** On the host: which device's slot each stand-in is for. */
  private readonly bindings = new Map<string, string>();

  constructor(private readonly side: Side) {}

  routine(verb: Verb, id: NodeId): string {
    const { callees } = this.side.shape.nodes[id] as CallbackNode;
    const names = callees.kind === 'any' ? [callees.name] : callees.names;
    const key = `${verb} ${names}`;
    const routine = this.routines.get(key) ?? {
      name: this.side.names.global(verb, names[0], 'pointer'),
      verb,
      callees,
    };
    this.routines.set(key, routine);
    return routine.name;
  }

  /** Adds the stubs and proxies of the callbacks in use, which may bring more into use. */
  finish(attempt: (entry: FunctionInterface, generate: () => void) => void): void {
    const { side } = this;
    for (const { verb, callees } of this.routines.values()) {
      if (callees.kind !== 'any') continue;
      const entry = this.entry(callees.name);
      attempt(entry, () => (verb === 'put' ? this.addOurs(entry) : this.addTheirs(entry)));
    }
    const definitions = [...this.routines.values()].map(({ name, verb, callees }) => {
      const parameters = verb === 'put' ? `srCall *${side.call}, srFunction ${this.argument}` : `srCall *${side.call}`;
      const signature = `static ${verb === 'put' ? 'void' : 'srFunction'} ${name}(${parameters})`;
      side.declarations.push(`${signature};`);
      return [
        signature,
        '{',
        ...(callees.kind === 'any' ? this.any(verb, callees.name) : this.listed(verb, callees.names)),
        '}',
      ];
    });
    side.calling.push(joinParagraphs(definitions));
  }

  private get argument(): string {
    return `${this.side.names.prefix}function`;
  }

  private entry(name: string): FunctionInterface {
    return this.side.database.functions.find((entry) => entry.name === name) as FunctionInterface;
  }

  private any(verb: Verb, name: string): Lines {
    const tables = `${this.ours.get(name) ?? 0}, ${this.theirs.get(name) ?? 0}`;
    const { call } = this.side;
    const bindings = this.bindings.get(name);
    const through = (routine: string, pointer: string): string =>
      bindings ? `${routine}(${call}, ${pointer}, ${this.theirs.get(name)}, ${bindings})` : pointer;
    return [
      verb === 'put'
        ? `srPutCallback(${call}, ${through('srUnbind', this.argument)}, ${tables});`
        : `return ${through('srBind', `srGetCallback(${call}, ${tables})`)};`,
    ];
  }

  private listed(verb: Verb, names: string[]): Lines {
    const { side, argument } = this;
    // The host has a function only if it is a proxy or behind a stub.
    const present = names
      .map((name) => this.entry(name))
      .filter((entry) => side.name === 'target' || /S|^P$/.test(side.modeOf(entry)));
    const unknown = `srFail(${side.call}, srERR_CALLBACK);`;
    if (verb === 'put') {
      const known = present.map(
        ({ name, suid }) => `else if (${argument} == (srFunction)${name}) srPutUnsigned(${side.call}, ${suid});`,
      );
      const cause = stringLiteral(`is none of ${names.join(', ')}`);
      const refusal = [`SR_EXPLAIN(${side.call}, 1, srERR_CALLBACK, ${cause}, 0, 0);`, unknown];
      return [`if (!${argument}) srPutUnsigned(${side.call}, 0);`, ...known, ...controlled('else', refusal)];
    }
    const known = present.flatMap((entry) => [
      `case ${entry.suid}:`,
      side.failIf(side.isMissing(entry)),
      `return (srFunction)${entry.name};`,
    ]);
    return [
      `switch (srGetUnsigned(${side.call}, 32)) {`,
      ...known,
      'case 0: return 0;',
      `default: ${unknown}`,
      '}',
      'return 0;',
    ];
  }

  private addOurs(entry: FunctionInterface): void {
    const { side } = this;
    const table = side.names.global(entry.name, 'functions');
    this.ours.set(entry.name, table);
    side.declarations.push(`static srFunction ${table}[SR_CALLBACK_SLOTS];`);
    addStub(side, entry, (frame) => calleeFound(side, entry, frame, `srGetCallee(${side.call}, ${table})`));
  }

  private addTheirs(entry: FunctionInterface): void {
    const { side } = this;
    const { names, types } = side;
    const type = side.typeOf(entry);
    const [table, sender, standIn] = ['stand_ins', 'proxy', 'stand_in'].map((word) => names.global(entry.name, word));
    const slot = `${names.prefix}slot`;
    this.theirs.set(entry.name, table);
    const bindings = side.name === 'host' ? names.global(entry.name, 'bindings') : undefined;
    if (bindings) {
      this.bindings.set(entry.name, bindings);
      side.declarations.push(`static srBinding ${bindings}[SR_CALLBACK_SLOTS];`);
    }
    const sending = proxy(
      side,
      entry,
      (parameters) => `static ${types.prototype(type, sender, parameters, [`unsigned ${slot}`])}`,
      [`srPutUnsigned(${side.call}, ${bindings ? `srBoundSlot(${side.call}, &${bindings}[${slot}])` : slot});`],
    );

    const parameters = side.parameterNames(entry);
    const macro = standIn.toUpperCase();
    const forward = `${entry.returns === undefined ? '' : 'return '}${sender}(${[slot, ...parameters].join(', ')});`;
    const eachSlot = (line: (index: number) => string): Lines =>
      Array.from({ length: MOST_SLOTS }, (_, index) =>
        index ? conditional(`SR_CALLBACK_SLOTS > ${index}`, [line(index)]) : [line(0)],
      ).flat();
    side.calling.push(
      paragraphs(
        sending,
        [
          '/* A function for each slot, since a C function pointer carries no context. */',
          `#define ${macro}(${slot}) static ${types.prototype(type, `${standIn}_##${slot}`, parameters)} { ${forward} }`,
          ...eachSlot((index) => `${macro}(${index})`),
        ],
        [`static const srFunction ${table}[] = {`, ...eachSlot((index) => `(srFunction)${standIn}_${index},`), '};'],
      ),
    );
  }
}

/** The functions of several sources, each summarized when it is first asked for, after those that it calls. */
import type { FunctionDefinition, Site, Source } from '../c/body/sources';
import type { Body, Expression, Statement } from '../c/body/tree';
import { isStackOverflow } from '../c/source/limits';
import { isEndless } from './endless';
import { OverBudget } from './evaluator';
import { Executor } from './executor';
import { librarySummary } from './library';
import { isSame, widened } from './recursion';
import { summarize } from './summarize';
import { type Cause, losing, type Summary, UNTOUCHED, type Unknown } from './summary';

/** Functions that call each other are run again until nothing changes, if they are this few and it ends this soon. */
const MOST_RECURSIVE = 12;
const MOST_ROUNDS = 8;
/** How many calls deep an endless loop is looked for. */
const MOST_HANDED_ON = 8;

interface Node {
  definition: FunctionDefinition;
  /** What a name means where it is defined. */
  resolve(name: string): Node | undefined;
  summary?: Summary;
  isEndless?: boolean;
  /** For finding the cycles, by Tarjan's method. */
  order?: number;
}

const unknown = (site: Site, cause: Cause, name?: string): Unknown => ({
  answer: 'unknown',
  site: { file: site.file, line: site.line },
  cause,
  name,
});
const DOES_NOTHING: Summary = { parameters: [], rest: UNTOUCHED, result: [], newHolds: [], resultAtMost: [] };

function nothingKnown({ body }: FunctionDefinition, lost: Unknown): Summary {
  const rest = losing(UNTOUCHED, lost);
  return {
    ...DOES_NOTHING,
    parameters: Array.from({ length: body?.parameters ?? 0 }, () => rest),
    rest,
    result: [{ kind: 'unknown' }],
  };
}

/** A function that calls any one of several definitions, as when each port of a library has its own. */
function anyOf(nodes: readonly Node[], { locals, parameters, returns, pointerSize }: Body): Node {
  const { definition } = nodes[0];
  const { line } = definition;
  const args = locals
    .slice(0, parameters)
    .map(({ shape }, index): Expression => ({ kind: 'load', address: { kind: 'local', index }, shape, line }));
  const calls = nodes.map(
    (_, at): Statement => ({
      kind: 'return',
      value: { kind: 'call', callee: { kind: 'function', name: `${at}` }, args, returns, ends: false, line },
      line,
    }),
  );
  const statement = calls.reduce(
    (no, yes): Statement => ({ kind: 'if', test: { kind: 'other', operands: [] }, yes, no }),
  );
  const body = { locals: locals.slice(0, parameters), parameters, returns, pointerSize, statement };
  return {
    definition: { ...definition, body, callees: nodes.map((_, at) => `${at}`) },
    resolve: (name) => nodes[Number(name)],
  };
}

export class Program {
  private readonly external = new Map<string, Node[]>();
  private readonly linked = new Map<string, Node | undefined>();
  /** The static functions, by name. A header's is in each source that calls it. */
  private readonly internal = new Map<string, Node[]>();
  private readonly open: Node[] = [];

  constructor(readonly sources: readonly Source[]) {
    for (const { functions } of sources) {
      const own = new Map<string, Node>();
      const resolve = (name: string): Node | undefined =>
        own.get(name) ?? (librarySummary(name) ? undefined : this.link(name));
      for (const definition of functions) {
        const { name, file, line, external, weak } = definition;
        const node = { definition, resolve };
        if (!weak) own.set(name, node);
        const table = external ? this.external : this.internal;
        const known = table.get(name) ?? [];
        if (!known.some((each) => each.definition.file === file && each.definition.line === line))
          table.set(name, [...known, node]);
      }
    }
  }

  /** The external function of that name, as the linker would choose it. */
  private link(name: string): Node | undefined {
    if (!this.linked.has(name)) {
      const all = this.external.get(name) ?? [];
      const strong = all.filter(({ definition }) => !definition.weak);
      const body = strong.length > 1 && strong.find(({ definition }) => definition.body)?.definition.body;
      this.linked.set(name, body ? anyOf(strong, body) : (strong[0] ?? all[0]));
    }
    return this.linked.get(name);
  }

  private find(name: string, staticIn?: string): Node | undefined {
    return staticIn === undefined
      ? this.link(name)
      : this.internal.get(name)?.find(({ definition }) => definition.file === staticIn);
  }

  /** `staticIn` is the file of a static function. */
  definitionOf(name: string, staticIn?: string): FunctionDefinition | undefined {
    return this.find(name, staticIn)?.definition;
  }

  /** Undefined if no source defines it. If its body could not be read, everything in the summary is unknown. */
  summaryOf(name: string, staticIn?: string): Summary | undefined {
    const node = this.find(name, staticIn);
    if (node && !node.summary) this.visit(node);
    return node?.summary;
  }

  /** False if that is not certain. */
  neverReturns(name: string, staticIn?: string): boolean {
    const judge = (node: Node | undefined, depth: number): boolean => {
      if (!node?.definition.body || depth > MOST_HANDED_ON) return false;
      node.isEndless ??= isEndless(node.definition.body.statement, (callee) => judge(node.resolve(callee), depth + 1));
      return node.isEndless;
    };
    return judge(this.find(name, staticIn), 0);
  }

  /** Without recursion of its own, since calls may chain deeper than the stack. */
  private visit(start: Node): void {
    const { open } = this;
    const enter = (node: Node) => {
      node.order = open.push(node) - 1;
      return {
        node,
        lowest: node.order,
        callees: node.definition.callees.flatMap((name) => node.resolve(name) ?? []),
        isCyclic: false,
      };
    };
    for (const frames = [enter(start)]; frames.length > 0; ) {
      const frame = frames[frames.length - 1];
      const callee = frame.callees.pop();
      if (callee?.summary) continue;
      if (callee?.order !== undefined) [frame.lowest, frame.isCyclic] = [Math.min(frame.lowest, callee.order), true];
      else if (callee) frames.push(enter(callee));
      else {
        frames.pop();
        const caller = frames.at(-1);
        if (caller && frame.lowest < (frame.node.order ?? 0))
          [caller.lowest, caller.isCyclic] = [Math.min(caller.lowest, frame.lowest), true];
        else this.settle(open.splice(frame.lowest).reverse(), frame.isCyclic);
      }
    }
  }

  /** The group's functions come callees first, as far as a cycle allows. */
  private settle(group: readonly Node[], isCyclic: boolean): void {
    if (isCyclic && group.length <= MOST_RECURSIVE) {
      for (const node of group) node.summary = DOES_NOTHING;
      for (let round = 0; round < MOST_ROUNDS; round++) {
        let isSettled = true;
        for (const node of group) {
          const [before = DOES_NOTHING, after] = [node.summary, this.analyse(node)];
          node.summary = round < 2 ? after : widened(before, after);
          isSettled &&= isSame(before, node.summary);
        }
        if (isSettled) return;
      }
      for (const node of group) node.summary = undefined;
    }
    for (const node of group) node.summary = this.analyse(node);
  }

  private analyse({ definition, resolve }: Node): Summary {
    const { body, weak, name, file, line } = definition;
    // A weak body only stands in for one that was not given.
    if (!body || weak) return nothingKnown(definition, unknown(definition, 'no body', name));
    try {
      const run = new Executor(body, { file, line }, (callee, site) => {
        const node = resolve(callee);
        if (!node) return librarySummary(callee) ?? unknown(site, 'no body', callee);
        return node.summary ?? unknown(site, 'budget');
      });
      run.run();
      return summarize(run);
    } catch (error) {
      if (!(error instanceof OverBudget) && !isStackOverflow(error)) throw error;
      return nothingKnown(definition, unknown(definition, 'budget'));
    }
  }
}

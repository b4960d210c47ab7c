/** The queries behind the Interfaces tree. */
import type { Span } from '../../c';
import type { Field } from '../../scl';
import { descendants, repeats } from '../fields';
import { type Doubts, questionOf } from '../questions';
import type { Session } from '../session';
import { matcherOf } from '../words';
import { detailOf, undecidedIn } from './details';
import { findNode, lineageOf, type OutlineNode, rootOf } from './nodes';
import { suitableWizards } from './suitable';
import {
  childId,
  ID_SEPARATOR,
  INTERFACES_ID,
  type NodeInfo,
  type Outline,
  type OutlineRequest,
  ROOT_ID,
  type RowDetail,
} from './types';

const MOST_EXPANDED = 5000;
/** A filter looks at an interface's parameters and this many levels of their members. */
const SEARCHED_DEPTH = 3;

const isFolder = ({ kind }: OutlineNode): boolean => kind === 'workspace' || kind === 'folder' || kind === 'header';
const inInterfaces = (id: string): boolean => id.startsWith(INTERFACES_ID);
const isRepeat = (node: OutlineNode): boolean =>
  node.kind === 'field' && node.field !== undefined && repeats(node.field());

class Flattener {
  readonly lines: string[] = [];
  readonly levels: number[] = [];
  readonly states: number[] = [];
  /** The fields that need a decision, and those above them, in the interfaces met so far. */
  private readonly onTheWay = new Set<Field>();
  private readonly matches: (label: string) => boolean;

  constructor(
    private readonly request: OutlineRequest,
    private readonly doubts: Doubts,
  ) {
    this.matches = matcherOf(request.filter);
  }

  get filtering(): boolean {
    return this.request.filter.trim() !== '' || this.request.undecidedOnly;
  }

  private push(node: OutlineNode, level: number, open: boolean): void {
    const parts = node.key === node.label ? [node.kind, node.key] : [node.kind, node.key, node.label];
    this.lines.push(parts.join(ID_SEPARATOR));
    this.levels.push(level);
    this.states.push(node.children ? 1 + Number(open) : 0);
  }

  private truncate(length: number): void {
    this.lines.length = this.levels.length = this.states.length = length;
  }

  add(node: OutlineNode, id: string, level: number): void {
    const open = this.request.expanded.has(id);
    this.push(node, level, open);
    if (open) for (const child of node.children?.() ?? []) this.add(child, childId(id, child.key), level + 1);
  }

  /** Adds the matches at or below a node, each with the way to it. `named`: a node above has matched the words. */
  addMatches(node: OutlineNode, id: string, level: number, named = false): boolean {
    const { undecidedOnly, closed } = this.request;
    const hasName = named || (node.kind !== 'folder' && level > 1 && this.matches(node.label));
    if (undecidedOnly && level > 1 && !(inInterfaces(id) && this.leadsToQuestion(node))) return false;
    // A header that matches is searched too, since its functions often share its name.
    if (hasName && !undecidedOnly && node.kind !== 'header') {
      this.add(node, id, level);
      return true;
    }

    const start = this.lines.length;
    this.push(node, level, true);
    let found = false;
    for (const child of this.searched(node, id, level)) {
      found = this.addMatches(child, childId(id, child.key), level + 1, hasName && undecidedOnly) || found;
    }
    const undecided = hasName && node.field !== undefined && questionOf(node.field(), this.doubts) !== undefined;
    if (found && !closed.has(id)) return true;
    this.truncate(start);
    if (found || undecided) this.push(node, level, false);
    else if (hasName && !undecidedOnly) this.add(node, id, level);
    return this.lines.length > start;
  }

  /** Each interface is searched once from its top, where the search has a limit. */
  private leadsToQuestion(node: OutlineNode): boolean {
    const field = node.field?.();
    if (!field) return undecidedIn(node, this.doubts).size > 0;
    if (!field.parent && !this.onTheWay.has(field)) {
      for (const each of descendants(field))
        if (questionOf(each, this.doubts)) for (const above of each.lineage) this.onTheWay.add(above);
    }
    return this.onTheWay.has(field);
  }

  private searched(node: OutlineNode, id: string, level: number): OutlineNode[] {
    const shallow = this.request.undecidedOnly || level < 6 + SEARCHED_DEPTH;
    const deep = inInterfaces(id) ? shallow && !isRepeat(node) : node.kind === 'enum';
    return ((isFolder(node) || deep) && node.children?.()) || [];
  }
}

export function outline({ shownCatalog: catalog, doubts }: Session, request: OutlineRequest): Outline {
  const rows = new Flattener(request, doubts);
  if (rows.filtering) rows.addMatches(rootOf(catalog), ROOT_ID, 1);
  else if (catalog.models.length > 0) rows.add(rootOf(catalog), ROOT_ID, 1);
  return { text: rows.lines.join('\n'), levels: Uint16Array.from(rows.levels), states: Uint8Array.from(rows.states) };
}

export function rowDetails(session: Session, ids: readonly string[]): Map<string, RowDetail> {
  const details = new Map<string, RowDetail>();
  for (const id of ids) {
    const node = findNode(session.shownCatalog, id);
    if (node) details.set(id, detailOf(session, node, inInterfaces(id)));
  }
  return details;
}

/** The ids that Expand All opens, the nearest first. A recursive type is opened once. */
export function expandableBelow({ shownCatalog: catalog }: Session, ids: readonly string[]): string[] {
  const queue = ids.flatMap((id) =>
    lineageOf(catalog, id)
      .slice(-1)
      .map((node) => ({ node, id })),
  );
  for (let next = 0; next < queue.length && queue.length < MOST_EXPANDED; next++) {
    const { node, id } = queue[next];
    for (const child of node.children?.() ?? []) {
      if (child.children && !isRepeat(child)) queue.push({ node: child, id: childId(id, child.key) });
    }
  }
  return queue.slice(0, MOST_EXPANDED).map(({ id }) => id);
}

export function spanOf({ model, declaration, macro, captured, field, label, defined }: OutlineNode): Span | undefined {
  if (!model) return defined?.span;
  const loc = (declaration ?? macro ?? captured)?.loc;
  if (loc !== undefined) return model.unit.span(loc);
  if (captured) return captured.pragma.span;
  const test = field ? undefined : model.unit.scope.lookup(label);
  return test ? model.unit.span(test.loc) : field?.().span;
}

export function nodeInfo(session: Session, id: string): NodeInfo | undefined {
  const lineage = lineageOf(session.shownCatalog, id);
  const node = lineage.at(-1);
  if (!node) return undefined;
  // The text may have moved since the last good state.
  const current = lineageOf(session.catalog, id);
  const owner = lineage.find(({ captured }) => captured);
  const holdsCapturable =
    node.kind === 'header' && ['Global Functions', 'Variables'].includes(lineage.at(-2)?.label ?? '');
  return {
    id,
    kind: node.kind,
    name: node.label,
    span: (current.length > 0 ? current : lineage).map(spanOf).findLast((span) => span !== undefined),
    wizards: suitableWizards(node),
    capturable:
      holdsCapturable ||
      (node.kind === 'function' && node.declaration !== undefined && !node.captured) ||
      (node.kind === 'variable' && !node.captured),
    interface: owner && { name: owner.label, kind: owner.kind === 'function' ? 'interface' : owner.kind },
  };
}

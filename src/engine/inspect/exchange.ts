import { ELEMENT, type Field, isNeverActive, RESULT } from '../../scl';
import { WireSizes } from '../../wire/size';
import { buildOf } from '../database';
import { labelOf, repeats, selectorNames } from '../fields';
import type { OutlineNode } from '../outline/nodes';
import { childId } from '../outline/types';
import { type Doubts, questionOf } from '../questions';
import type { Session } from '../session';
import type { Cargo, Exchange, Leg } from './types';
import { contentsText, listOf, sharingOf, waysOf } from './wording';

const MOST_CARGO = 40;
const DEEPEST = 4;

type Way = 'sent' | 'returned';

/** A field and what it holds, as far as any of it goes this way. */
function cargoOf(node: OutlineNode, id: string, way: Way, depth: number, doubts: Doubts): Cargo[] {
  const field = node.field?.();
  if (!field || isNeverActive(field)) return [];
  const opens = depth < DEEPEST && !repeats(field);
  const inside = (opens ? (node.children?.() ?? []) : []).flatMap((child) =>
    cargoOf(child, childId(id, child.key), way, depth + 1, doubts),
  );
  const goes = waysOf(field)[way];
  // Deep down, plain numbers would crowd out what was decided.
  if (depth > 1 && isPlainNumber(field) && field.parent?.kind !== 'union') return [];
  // A union of pointers that all go the other way sends nothing of its own.
  if ((!goes || (field.kind === 'union' && opens)) && inside.length === 0) return [];
  const selectors = selectorNames(field);
  const text = `${selectors ? `for ${listOf(selectors)}: ` : ''}${goes ? contentsText(field, way === 'returned') : ''}`;
  const undecided = questionOf(field, doubts) !== undefined;
  const sharing = sharingOf(field);
  const own = { id, name: labelOf(field), depth, text, undecided, ...(sharing && { sharing }) };
  return [own, ...(isPlainElement(field) ? [] : inside)];
}

function isPlainNumber({ kind, values }: Field): boolean {
  return (kind === 'integer' || kind === 'float') && !values;
}

/** It points at numbers with nothing more to say about them. */
function isPlainElement(field: Field): boolean {
  return field.children().some((child) => child.step === ELEMENT && isPlainNumber(child));
}

export function exchangeOf(session: Session, node: OutlineNode, id: string): Exchange {
  const { stale, workspace, doubts } = session;
  const database = stale.length > 0 ? undefined : buildOf(session).database;
  const parts = (node.children?.() ?? []).flatMap((part) => {
    const partId = childId(id, part.key);
    if (part.field) return [{ node: part, id: partId }];
    return (part.children?.() ?? []).map((child) => ({ node: child, id: childId(partId, child.key) }));
  });
  const bound = node.captured && database?.functions.find(({ name }) => name === node.label);
  const sizes = database && bound && new WireSizes(database, workspace.settings.im.maxPayload);

  const leg = (way: Way): Leg => {
    const cargo = parts.flatMap((part): Cargo[] => {
      const [own, ...inside] = cargoOf(part.node, part.id, way, 0, doubts);
      const field = part.node.field?.();
      if (!own || !field) return [];
      const isResult = field.step === RESULT;
      const payload = isResult ? bound?.returns : bound?.parameters[field.index]?.node;
      const pass = way === 'sent' ? 'command' : isResult ? 'values' : 'outs';
      if (payload === undefined || !sizes) return [own, ...inside];
      const changing = sizes.objectsOf(payload, isResult ? 'values' : 'command');
      return [{ ...own, bytes: sizes.of(payload, pass), changing }, ...inside];
    });
    const bytes = bound && (way === 'sent' ? sizes?.command(bound) : sizes?.response(bound));
    const changing = cargo.reduce((sum, each) => sum + (each.changing ?? 0), 0);
    return { cargo: cargo.slice(0, MOST_CARGO), omitted: Math.max(0, cargo.length - MOST_CARGO), bytes, changing };
  };

  const { captured } = node;
  const exchange = captured?.kind === 'message' ? captured.exchange : 'two-way';
  const unsized = !captured
    ? 'Capture it to see its bytes on the wire.'
    : database
      ? undefined
      : 'Bytes show once the errors are mended.';
  if (captured?.kind === 'trace') return { name: node.label, toUser: leg('sent'), unsized };
  return {
    name: node.label,
    toOwner: exchange === 'command' || exchange === 'two-way' ? leg('sent') : undefined,
    toUser: exchange === 'command' ? undefined : leg('returned'),
    unsized,
  };
}

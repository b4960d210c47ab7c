/** From a suggestion to a node of the tree that it is about, and the wizard that can change it. */
import { type Field, specifiersOf } from '../../scl';
import type { Catalog } from '../catalog';
import { repeats } from '../fields';
import { findNode, interfaceId, type OutlineNode, TYPE_FOLDERS } from '../outline/nodes';
import { suitableWizards } from '../outline/suitable';
import { childId, TYPE_INFO_ID } from '../outline/types';
import { questionOf } from '../questions';
import type { Session } from '../session';
import type { WizardKind } from '../wizards/choices';
import { projectOf } from './project';
import { scoped } from './scopes';
import type { Decision, Located, ReviewScope } from './types';

const MOST_NODES = 5000;

/** The first pragma here that a suggestion has decides its wizard. */
const WIZARDS: [pragma: string, WizardKind][] = [
  ['scl_union(', 'union'],
  ['scl_conform', 'conform'],
  ['scl_struct_sized', 'sizedStruct'],
  ['scl_ptr_flist', 'functionPointer'],
  ['scl_ptr_sized', 'pointer'],
  ['scl_ptr_opaque', 'pointer'],
  ['scl_string', 'string'],
  ['scl_ptr(', 'pointer'],
  ['scl_values', 'values'],
  ['scl_names', 'values'],
];

function nodeIdOf(catalog: Catalog, name: string, header?: string): string {
  return interfaceId(catalog, name) ?? childId(TYPE_INFO_ID, TYPE_FOLDERS.function, header ?? '', name);
}

function search(
  top: OutlineNode,
  id: string,
  test: (field: Field) => boolean,
): { node: OutlineNode; id: string } | undefined {
  const queue = [{ node: top, id }];
  for (const entry of queue) {
    const field = entry.node.field?.();
    if (field && test(field)) return entry;
    if (queue.length > MOST_NODES || (field && repeats(field))) continue;
    for (const node of entry.node.children?.() ?? []) queue.push({ node, id: childId(entry.id, node.key) });
  }
  return undefined;
}

export function locateDecision({ catalog, doubts }: Session, decision: Decision): Located | undefined {
  const topId = interfaceId(catalog, decision.interface);
  const top = topId && findNode(catalog, topId);
  const found = top && search(top, topId, (field) => questionOf(field, doubts)?.id === decision.id);
  return found ? { node: found.id, wizard: suitableWizards(found.node)[0] } : undefined;
}

export function locateSuggestion(session: Session, scope: ReviewScope, id: string): Located | undefined {
  const { catalog } = session;
  for (const { model, suggestions, functions } of scoped(projectOf(session), scope).units) {
    const suggestion = suggestions.find((each) => each.id === id);
    if (!suggestion) continue;
    const tops = [suggestion.owner, ...suggestion.functions].slice(0, 20).flatMap((name) => {
      const declaration = functions.find((each) => each.declaration.qualifiedName === name)?.declaration;
      const topId = nodeIdOf(catalog, name, declaration && model.unit.fileOf(declaration.loc)?.path);
      const top = findNode(catalog, topId);
      return top ? [{ top, topId }] : [];
    });
    for (const { top, topId } of tops) {
      const found = search(top, topId, (field) =>
        specifiersOf(field).some(({ address }) => address === suggestion.address),
      );
      if (!found) continue;
      const suited = suitableWizards(found.node);
      const fits = WIZARDS.find(
        ([pragma, kind]) => suited.includes(kind) && suggestion.pragmas.some((text) => text.startsWith(pragma)),
      );
      return { node: found.id, wizard: fits?.[1] ?? suited[0] };
    }
    // It is in the tree only once another suggestion is accepted, as a callback's parameters are.
    if (tops.length > 0) return { node: tops[0].topId };
  }
  return undefined;
}

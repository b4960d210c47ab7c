import { findNode } from '../../outline/nodes';
import { suitableWizards } from '../../outline/suitable';
import type { Session } from '../../session';
import { Capturing } from '../capture';
import type { Choices, WizardKind } from '../choices';
import { QUALIFIERS, type QualifierKind } from '../qualifiers';
import { Qualifying } from '../qualify';
import type { Qualifier, Sitting } from '../wizard';

/** Finds a wizard's subject in the text as it is now, which may have changed since the wizard opened. */
export function sittingOf<Kind extends WizardKind>(
  { catalog }: Session,
  { kind, nodes, reach }: { kind: Kind; nodes: readonly string[]; reach?: string },
): Sitting<Choices[Kind]> | undefined {
  const node = findNode(catalog, nodes[0] ?? '');
  if (!node?.model || !suitableWizards(node).includes(kind)) return undefined;
  const subject = { model: node.model, node, selection: nodes.flatMap((id) => findNode(catalog, id) ?? []) };
  const field = node.field?.();
  const qualifier = QUALIFIERS[kind as QualifierKind] as Qualifier<unknown>;
  const sitting =
    kind === 'capture' ? new Capturing(subject) : field && new Qualifying(qualifier, subject, field, reach);
  return reach === undefined || sitting?.reach === reach ? (sitting as Sitting<Choices[Kind]> | undefined) : undefined;
}

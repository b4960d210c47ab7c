import { Lightbulb, ListChecks, SkipForward, Sparkles, WandSparkles } from 'lucide-react';
import type { Diagnostic } from '../../../c';
import {
  type Decision,
  MISLEADING_DEFAULT,
  type ReviewItem,
  type ReviewScope,
  UNSUPPLIED_HANDLE,
} from '../../../engine/suggest/types';
import { carryOut } from '../../state/carryOut';
import { type Command, runCommandOn } from '../../state/command';
import { readSources, refreshDecisions, useCompile } from '../../state/compile';
import { revealNode, useInterfaces } from '../../state/interfaces';
import { growBottomPane, showPanel } from '../../state/layout';
import { engine } from '../../state/worker';
import { notify } from '../../ui/notices';
import type { MenuItem } from '../../ui/overlays';
import { useSuggestions } from './store';

const REVIEW_SHARE = 0.4;

export function review(scope: ReviewScope): void {
  useSuggestions.setState({ scope, skipped: new Set(), wantsFocus: true });
  showPanel('bottom', 'suggestions');
  makeRoomForReview();
}

/** The pane's usual height is for a problem or two, not for a list to work through. */
export function makeRoomForReview(): void {
  growBottomPane(REVIEW_SHARE);
}

/** Before anything is captured, the workspace stands for all that could be. */
const workspaceScope = (): ReviewScope => (useCompile.getState().summary?.interfaces === 0 ? 'everything' : 'captured');

export function accept(scope: ReviewScope, choice: { ids: string[] } | { except: string[] }): Promise<boolean> {
  return carryOut(() => readSources(scope).then(() => engine.planSuggestions(scope, choice)));
}

export async function openInWizard(scope: ReviewScope, { id, target }: ReviewItem): Promise<void> {
  const found = await engine.locateSuggestion(scope, id);
  if (found?.wizard) await runCommandOn(`wizard.${found.wizard}`, [found.node]);
  else notify({ text: `'${target}' is not in the tree yet. First accept the suggestion for what leads to it.` });
}

const suggestQualifications: Command = {
  id: 'suggest.review',
  title: 'Suggest Qualifications',
  group: 'Suggestions',
  keys: 'Alt+U',
  icon: Sparkles,
  run() {
    const { subject } = useInterfaces.getState();
    review(
      !subject || subject.kind === 'workspace' || subject.kind === 'folder' ? workspaceScope() : { node: subject.id },
    );
  },
};

export const nextDecision: Command = {
  id: 'suggest.next',
  title: 'Go to Next Decision',
  group: 'Suggestions',
  keys: 'Alt+N',
  icon: SkipForward,
  async run() {
    const { items } = await refreshDecisions();
    if (items.length === 0) return notify({ tone: 'success', text: 'No field needs a decision.' });
    const { visited } = useSuggestions.getState();
    const at = items.findIndex(({ id }) => id === visited?.id);
    // Where the last one has been decided, the next has taken its place.
    const index = (at >= 0 ? at + 1 : (visited?.index ?? 0)) % items.length;
    useSuggestions.setState({ visited: { id: items[index].id, index } });
    const found = await engine.locateDecision(items[index]);
    if (found) revealNode(found.node, { focus: true });
  },
};

export const suggestCommands: Command[] = [
  suggestQualifications,
  {
    id: 'suggest.workspace',
    title: 'Suggest Qualifications for the Workspace',
    group: 'Suggestions',
    icon: ListChecks,
    run: () => review(workspaceScope()),
  },
  {
    id: 'suggest.acceptAll',
    title: 'Capture All, with Suggestions',
    group: 'Suggestions',
    run: () => accept('everything', { except: [] }),
  },
  nextDecision,
];

export function nodeSuggestCommands(): Command[] {
  const kind = useInterfaces.getState().subject?.kind;
  return kind && ['workspace', 'header', 'interface', 'function', 'message'].includes(kind)
    ? [suggestQualifications]
    : [];
}

/** For a warning about a default: its suggestion, and its wizard. */
export function suggestedFixes({ code, file, start }: Diagnostic): MenuItem[] {
  if (code !== MISLEADING_DEFAULT && code !== UNSUPPLIED_HANDLE && !/^(?:DEF-|TYPE-3)/.test(code)) return [];
  const decision = useCompile
    .getState()
    .decisions?.items.find(({ span }) => span.file === file && span.start === start);
  if (!decision) return [];
  const wizard = { title: 'Decide in the wizard', icon: WandSparkles, run: () => decide(decision) };
  const { suggestion } = decision;
  // No wizard supplies a handle, but its suggestion may name the variables.
  if (code === UNSUPPLIED_HANDLE && !suggestion?.pragmas.some((text) => text.startsWith('scl_object'))) return [];
  if (!suggestion || suggestion.confidence === 'low') return [wizard];
  return [
    { title: 'Accept the suggestion', icon: Lightbulb, run: () => accept('captured', { ids: [suggestion.id] }) },
    wizard,
  ];
}

async function decide(decision: Decision): Promise<void> {
  if (decision.suggestion) return openInWizard('captured', decision.suggestion);
  const found = await engine.locateDecision(decision);
  if (found?.wizard) await runCommandOn(`wizard.${found.wizard}`, [found.node]);
}

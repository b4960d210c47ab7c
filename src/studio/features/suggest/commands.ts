import { Lightbulb, ListChecks, SkipForward, Sparkles, WandSparkles } from 'lucide-react';
import type { Diagnostic } from '../../../c';
import { MISLEADING_DEFAULT, type ReviewItem, type ReviewScope } from '../../../engine/suggest/types';
import { carryOut } from '../../state/carryOut';
import { type Command, runCommandOn } from '../../state/command';
import { refreshDecisions, useCompile } from '../../state/compile';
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
  return carryOut(() => engine.planSuggestions(scope, choice));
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
    const found = await engine.locateSuggestion('captured', items[index].id);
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
  if (code !== MISLEADING_DEFAULT && !/^(?:DEF-|TYPE-3)/.test(code)) return [];
  const item = useCompile.getState().decisions?.items.find(({ span }) => span.file === file && span.start === start);
  if (!item) return [];
  const wizard = { title: 'Decide in the wizard', icon: WandSparkles, run: () => openInWizard('captured', item) };
  if (item.confidence === 'low') return [wizard];
  return [
    { title: 'Accept the suggestion', icon: Lightbulb, run: () => accept('captured', { ids: [item.id] }) },
    wizard,
  ];
}

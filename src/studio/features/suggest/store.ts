/** What is under review. */
import { create } from 'zustand';
import type { ReviewScope } from '../../../engine/suggest/types';
import { useWorkspace } from '../../state/workspace';

interface ReviewState {
  scope: ReviewScope;
  skipped: ReadonlySet<string>;
  /** The decision last jumped to. */
  visited?: { id: string; index: number };
  /** The review list should take the keyboard as soon as it has rows. */
  wantsFocus: boolean;
}

const INITIAL: ReviewState = { scope: 'captured', skipped: new Set(), wantsFocus: false };

export const useSuggestions = create<ReviewState>(() => INITIAL);

useWorkspace.subscribe((workspace, before) => {
  if (workspace.id !== before.id) useSuggestions.setState(INITIAL, true);
});

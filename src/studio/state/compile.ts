/** Compiles after each change. One compile runs at a time, and only the newest change waits. */
import { create } from 'zustand';
import type { Progress } from '../../engine/session';
import type { Decisions, ReviewScope } from '../../engine/suggest/types';
import type { Summary } from '../../engine/summary';
import { messageOf } from '../ui/notices';
import { engine, listenToWorker, restartWorker, sendWorkspace } from './worker';
import { isCurrent, useWorkspace } from './workspace';

const QUIET_MS = 120;
const STUCK_MS = 10_000;
/** Decisions wait for a pause in the typing, so that they never hold up a compile. */
const DECISIONS_QUIET_MS = 300;
const BRIEF_READING_MS = 400;
const MOST_WARNINGS = 2000;

interface CompileState {
  /** Absent until the workspace has been compiled once. */
  summary?: Summary;
  /** The fields that still need a decision. The last answer stays until the next comes, so that nothing flickers. */
  decisions?: Decisions;
  progress?: Progress;
  /** Present while sources are being read. */
  reading?: Progress;
  /** The summary is behind the text. */
  compiling: boolean;
  /** Why the compiler itself failed. */
  failure?: string;
  /** Goes up with each summary, so that what was asked of the worker can be asked again. */
  revision: number;
}

export const useCompile = create<CompileState>(() => ({ compiling: true, revision: 0 }));

let running: { done: Promise<void>; since: number } | undefined;
let timer: ReturnType<typeof setTimeout> | undefined;
let decisionsTimer: ReturnType<typeof setTimeout> | undefined;
/** The summary as the compiler gave it. */
let compiled: Summary | undefined;

/** Misleading defaults are warnings like any other: Problems, the editor and Generate IM all read the summary. */
function summaryWith(decisions: Decisions | undefined): Summary | undefined {
  if (!compiled || !decisions?.warnings.length) return compiled;
  const diagnostics = [...compiled.diagnostics, ...decisions.warnings.slice(0, MOST_WARNINGS)];
  return { ...compiled, diagnostics, warnings: compiled.warnings + decisions.warnings.length };
}

export async function refreshDecisions(): Promise<Decisions> {
  const workspace = useWorkspace.getState();
  const decisions = await engine.decisions();
  if (!isCurrent(workspace)) return decisions;
  useCompile.setState({ decisions, summary: summaryWith(decisions) });
  // After an edit, its own compile asks again.
  if (decisions.waiting)
    readSources('captured')
      .then(() => (isCurrent(workspace) ? refreshDecisions() : undefined))
      .catch(() => undefined);
  return decisions;
}

let readers = 0;

/** Resolves when the worker has read the sources that a scope's suggestions need. */
export async function readSources(scope: ReviewScope): Promise<void> {
  readers++;
  try {
    await engine.readSources(scope);
  } finally {
    if (--readers === 0) useCompile.setState({ reading: undefined });
  }
}

/** Sources that are unchanged are checked within this, which spares showing an answer that is about to be replaced. */
export function readSourcesBriefly(scope: ReviewScope): Promise<unknown> {
  return Promise.race([readSources(scope), new Promise((resolve) => setTimeout(resolve, BRIEF_READING_MS))]);
}

function showProgress(progress: Progress): void {
  if (progress.of === 'headers') useCompile.setState({ progress });
  else if (readers > 0) useCompile.setState({ reading: progress });
}

async function compileUntilCurrent(): Promise<void> {
  for (;;) {
    const workspace = useWorkspace.getState();
    const { summary, failure } = await engine.summary().then(
      (summary) => ({ summary, failure: undefined }),
      (error) => ({ summary: compiled, failure: messageOf(error) }),
    );
    if (!isCurrent(workspace)) continue;
    running = undefined;
    clearTimeout(timer);
    compiled = summary;
    const { decisions, revision } = useCompile.getState();
    useCompile.setState({ summary: summaryWith(decisions), failure, compiling: false, revision: revision + 1 });
    clearTimeout(decisionsTimer);
    // A failure of the worker is reported by the compile itself.
    decisionsTimer = setTimeout(() => refreshDecisions().catch(() => undefined), DECISIONS_QUIET_MS);
    return;
  }
}

/** Resolves when `useCompile` describes the present text. */
export function compileNow(): Promise<void> {
  clearTimeout(timer);
  useCompile.setState({ compiling: true });
  running ??= { done: compileUntilCurrent(), since: Date.now() };
  return running.done;
}

/** The Compile command: it also gives up a stuck worker, and shows broken headers as they now parse. */
export async function compileOnDemand(): Promise<void> {
  if (running && Date.now() - running.since > STUCK_MS) restartWorker();
  useCompile.setState({ compiling: true });
  await engine.showCurrent().catch(() => undefined);
  await compileNow();
}

export function compileOnChange(): void {
  useWorkspace.subscribe((workspace, before) => {
    if (isCurrent(before)) return;
    clearTimeout(decisionsTimer);
    if (workspace.id !== before.id) {
      compiled = undefined;
      useCompile.setState({ summary: undefined, decisions: undefined, failure: undefined });
      void compileNow();
      return;
    }
    if (running) sendWorkspace();
    useCompile.setState({ compiling: true });
    clearTimeout(timer);
    timer = setTimeout(compileNow, QUIET_MS);
  });
  listenToWorker({ onProgress: showProgress, onRestart: compileNow });
}

/** An input for the queries that mark undecided fields: it changes when the worker may have found others. */
export function useDoubts(): unknown {
  return useCompile(({ decisions }) => (decisions?.items.length ? decisions : undefined));
}

/** Keeps storage and one tab's workspace in step, in both directions. One transaction runs at a time. */
import { changeBetween, differences, type Files, NO_FILES, type Workspace } from '../workspace';
import { describeFailure } from './database';
import { deleteAllPacks, writePack } from './packs';
import { reconcile } from './reconcile';
import { notStored, readWorkspace, type Stored, writeWorkspace } from './records';

/** With fewer files than this outside its pack, a workspace opens quickly enough. */
const WORTH_PACKING = 500;

export type SaveState = { kind: 'saved' | 'saving' } | { kind: 'failed'; reason: string };

export interface SaverHost {
  current(): Workspace;
  /** Shows what another tab did. */
  receive(workspace: Workspace, clashes: readonly string[]): void;
  onState(state: SaveState): void;
  onWritten(): void;
}

export class Saver {
  private running: Promise<void> | undefined;
  private behind = false;
  private saveWanted = false;
  private deleted = false;
  private closed = false;
  private packed: Files | undefined;

  constructor(
    private stored: Stored,
    private readonly host: SaverHost,
  ) {
    this.packed = stored.packed;
  }

  /** Resolves when the workspace is stored, or has failed to be. Changes made meanwhile go into the next transaction. */
  save(): Promise<void> {
    this.saveWanted = true;
    this.host.onState({ kind: 'saving' });
    return this.start();
  }

  /** Takes in what other tabs have stored. */
  refresh(): Promise<void> {
    this.behind = true;
    return this.start();
  }

  /** Resolves once the transaction in progress has ended. No other follows it. */
  async close(): Promise<void> {
    this.closed = true;
    await this.running;
  }

  private start(): Promise<void> {
    this.running ??= Promise.resolve().then(() => this.run());
    return this.running;
  }

  private hasUnsaved(): boolean {
    const { workspace, revision } = this.stored;
    return revision === 0 || Object.keys(changeBetween(workspace, this.host.current())).length > 0;
  }

  private async run(): Promise<void> {
    let state: SaveState = { kind: 'saved' };
    try {
      while (!this.closed && (this.behind || this.hasUnsaved())) await (this.behind ? this.pull() : this.push());
    } catch (error) {
      state = { kind: 'failed', reason: describeFailure(error) };
    }
    this.running = undefined;
    this.saveWanted = false;
    if (this.closed) return;
    this.host.onState(state);
    if (state.kind === 'saved') this.pack();
  }

  private pack(): void {
    const { workspace, revision } = this.stored;
    const { id, files, originals = NO_FILES } = workspace;
    if (differences(this.packed, files).size < WORTH_PACKING) return;
    this.packed = files;
    void writePack(id, { revision, files, originals });
  }

  private async push(): Promise<void> {
    // A deletion stands until the user works on in this tab.
    if (this.deleted && !this.saveWanted) throw new Error('The workspace was deleted in another tab.');
    this.deleted = false;
    const workspace = this.host.current();
    const written = await writeWorkspace(this.stored, workspace).catch(async (error: Error) => {
      if (error.name === 'QuotaExceededError' && (await deleteAllPacks()))
        return writeWorkspace(this.stored, workspace);
      throw error;
    });
    this.behind ||= !written;
    this.stored = written ?? this.stored;
    if (written) this.host.onWritten();
  }

  private async pull(): Promise<void> {
    this.behind = false;
    const before = this.stored;
    const latest = await readWorkspace(before);
    if (this.closed || latest === before) return;
    if (!latest) {
      this.stored = notStored(before.workspace);
      this.deleted ||= before.revision !== 0;
      return;
    }
    const { workspace, clashes } = reconcile(before.workspace, this.host.current(), latest.workspace);
    const isSettled = JSON.stringify(workspace.settings) === JSON.stringify(latest.workspace.settings);
    this.stored = isSettled ? { ...latest, workspace: { ...latest.workspace, settings: workspace.settings } } : latest;
    this.host.receive(workspace, clashes);
  }
}

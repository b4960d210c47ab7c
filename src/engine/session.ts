/** One workspace's compile session: its files, the compiler's caches, and the latest result. */
import { Compiler, hasErrors, MemoryFileSystem } from '../c';
import { type Checked, type CheckInput, checkHeaders } from '../database/check';
import { type Model, resolveUnit } from '../scl';
import { applyChange, changeBetween, type Workspace, type WorkspaceChange } from '../workspace/workspace';
import { Catalog } from './catalog';
import { jointPath, withJointFiles } from './joint-files';
import type { Doubts } from './questions';

export interface Progress {
  of: 'headers' | 'sources';
  done: number;
  total: number;
}

/** How long a compile runs before it looks for newer text. */
const SLICE_MS = 80;

export class Session {
  /** As `decisions` last found them. The tree does not wait for suggestions, so these may be a compile behind. */
  doubts: Doubts = new Map();
  /** When the page last asked something. Work in the background waits for a pause. */
  lastAsked = -Infinity;
  closed = false;
  /** Replaced when a file comes or goes, or one changes that a build may read. */
  layout = {};
  private readonly files = new MemoryFileSystem();
  private readonly compiler = new Compiler(withJointFiles(this.files));
  private readonly lastGood = new Map<string, Model>();
  private result?: { build: Checked; milliseconds: number; current: Catalog; shown: Catalog; stale: string[] };
  private compiling?: Promise<void>;

  constructor(
    public workspace: Workspace,
    readonly report: (progress: Progress) => void = () => undefined,
  ) {
    this.writeFiles({ write: workspace.files });
  }

  change(change: WorkspaceChange): void {
    // Under other options the last good state would describe another program.
    if (
      change.settings &&
      JSON.stringify(change.settings.compile) !== JSON.stringify(this.workspace.settings.compile)
    ) {
      this.lastGood.clear();
    }
    const isEdit = (path: string): boolean => this.workspace.files.has(path) && /\.(?:h|hpp|c|cpp)$/.test(path);
    if (change.remove || ![...(change.write?.keys() ?? [])].every(isEdit)) this.layout = {};
    this.workspace = applyChange(this.workspace, change);
    this.writeFiles(change);
    this.result = undefined;
  }

  close(): void {
    this.closed = true;
  }

  get settled(): boolean {
    return this.result !== undefined;
  }

  /** Compiles what has changed. A change that arrives meanwhile starts it over. */
  settle(): Promise<void> {
    this.compiling ??= this.compileInSlices().finally(() => {
      this.compiling = undefined;
    });
    return this.compiling;
  }

  private async compileInSlices(): Promise<void> {
    while (!this.result && !this.closed) {
      const { workspace } = this;
      const total = workspace.topLevel.length;
      const started = performance.now();
      let sliceStarted = started;
      for (const [done, path] of workspace.topLevel.entries()) {
        if (performance.now() - sliceStarted > SLICE_MS) {
          this.report({ of: 'headers', done, total });
          await new Promise((resolve) => setTimeout(resolve));
          if (workspace !== this.workspace || this.closed) break;
          sliceStarted = performance.now();
        }
        resolveUnit(this.compiler.compile(path, workspace.settings.compile));
      }
      if (workspace === this.workspace && !this.closed) this.finish(started);
      if (sliceStarted !== started) this.report({ of: 'headers', done: total, total });
    }
  }

  private finish(started = performance.now(), build = this.compile(this.workspace)): NonNullable<Session['result']> {
    this.compiler.retain(this.workspace.topLevel.flatMap((path) => [path, jointPath(path)]));
    const shown = build.models.map((model) => {
      const broken = hasErrors(model.unit.diagnostics) || hasErrors(model.diagnostics);
      if (!broken) this.lastGood.set(model.unit.path, model);
      return this.lastGood.get(model.unit.path) ?? model;
    });
    const paths = new Set(shown.map(({ unit }) => unit.path));
    for (const path of this.lastGood.keys()) if (!paths.has(path)) this.lastGood.delete(path);
    const stale = shown.filter((model, index) => model !== build.models[index]).map(({ unit }) => unit.path);
    const { files } = this.workspace;
    const current = new Catalog(build.models, files);
    const milliseconds = performance.now() - started;
    this.result = {
      build,
      milliseconds,
      current,
      shown: stale.length > 0 ? new Catalog(shown, files) : current,
      stale,
    };
    return this.result;
  }

  private get latest(): NonNullable<Session['result']> {
    return this.result ?? this.finish();
  }

  get build(): Checked {
    return this.latest.build;
  }

  get milliseconds(): number {
    return this.latest.milliseconds;
  }

  /** Of the text as it is. Edits are computed from this one. */
  get catalog(): Catalog {
    return this.latest.current;
  }

  /** What the trees show: a header that has broken is there as it last compiled. */
  get shownCatalog(): Catalog {
    return this.latest.shown;
  }

  /** The top-level headers for which the two differ. */
  get stale(): string[] {
    return this.latest.stale;
  }

  /** Lets go of the last good state, so that the trees show whatever parses now. */
  showCurrent(): void {
    this.lastGood.clear();
    this.finish(performance.now() - this.milliseconds, this.build);
  }

  /** What compiling would give after a change. The session stays as it is. */
  buildAfter(change: WorkspaceChange): Checked {
    return this.trying(change, (changed) => this.compile(changed));
  }

  /** The compiler sees the changed files while `work` runs. */
  trying<Result>(change: WorkspaceChange, work: (changed: Workspace) => Result): Result {
    const changed = applyChange(this.workspace, change);
    this.writeFiles(change);
    try {
      return work(changed);
    } finally {
      this.writeFiles(changeBetween(changed, this.workspace));
    }
  }

  inputOf({ topLevel, settings }: Workspace): Required<CheckInput> {
    return { files: this.files, compiler: this.compiler, headers: topLevel, options: settings.compile };
  }

  private compile(workspace: Workspace): Checked {
    return checkHeaders(this.inputOf(workspace));
  }

  private writeFiles({ write = new Map(), remove = [] }: WorkspaceChange): void {
    for (const path of remove) this.files.delete(path);
    for (const [path, bytes] of write) this.files.write(path, bytes);
  }
}

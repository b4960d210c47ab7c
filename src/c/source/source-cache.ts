import { builtInHeader, isBuiltInPath } from '../headers/built-in';
import type { FileSystem } from './file-system';
import { SourceFile, sameElements } from './source-file';

/** The files of a file system and the built-in headers, each decoded and lexed once for each version. */
export class SourceCache {
  /** Stays the same while no file comes or goes. */
  layout: unknown;
  private readonly sources = new Map<string, SourceFile>();
  /** What the compile under way has seen, so that it reads no file twice and sees one version of each. */
  private readonly seen = new Map<string, SourceFile | undefined>();
  private readonly listings = new Map<string, string[]>();
  private lastGenerated: { key: string; source: SourceFile } | undefined;

  constructor(readonly files: FileSystem) {}

  /** Call before each compile: files may have changed. */
  refresh(): void {
    this.seen.clear();
    const layout = this.files.layout?.() ?? {};
    if (layout === this.layout) return;
    this.layout = layout;
    this.listings.clear();
  }

  list(directory: string): string[] {
    const names = this.listings.get(directory) ?? this.files.list(directory);
    this.listings.set(directory, names);
    return names;
  }

  get(path: string): SourceFile | undefined {
    if (!this.seen.has(path)) this.seen.set(path, this.load(path));
    return this.seen.get(path);
  }

  /** A text that is in no file. It is made again only when `key` changes. */
  generated(path: string, key: string, make: () => string): SourceFile {
    if (this.lastGenerated?.key !== key) this.lastGenerated = { key, source: new SourceFile(path, make()) };
    return this.lastGenerated.source;
  }

  retain(paths: ReadonlySet<string>): void {
    for (const path of this.sources.keys()) if (!paths.has(path)) this.sources.delete(path);
  }

  private load(path: string): SourceFile | undefined {
    const content = isBuiltInPath(path) ? builtInHeader(path) : this.files.read(path);
    if (content === undefined) return undefined;
    let source = this.sources.get(path);
    const old = source?.content;
    if (
      source &&
      (old === content || (typeof old === 'object' && typeof content === 'object' && sameElements(old, content)))
    ) {
      source.content = content;
    } else {
      source = new SourceFile(path, content);
      this.sources.set(path, source);
    }
    return source;
  }
}

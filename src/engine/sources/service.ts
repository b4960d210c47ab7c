import { type CompileOptions, MemoryFileSystem } from '../../c';
import { type FunctionDefinition, type Source, SourceReader } from '../../effects';

/** What the second worker exposes to the first. It reads the sources that would hold that one up. */
export class SourceService {
  private readonly files = new MemoryFileSystem();
  private readonly reader = new SourceReader(this.files);
  private readonly last = new Map<string, Source>();

  /** Undefined removes a file. */
  write(files: [string, Uint8Array | undefined][]): void {
    for (const [path, bytes] of files) {
      if (bytes) this.files.write(path, bytes);
      else this.files.delete(path);
    }
  }

  /** Undefined if it is as last time. The functions are fetched apart, since they are too many for one message. */
  read(path: string, options: CompileOptions): Omit<Source, 'functions'> | undefined {
    this.reader.refresh();
    const source = this.reader.read(path, options);
    if (source === this.last.get(path)) return undefined;
    this.last.set(path, source);
    const { functions: _, ...head } = source;
    return head;
  }

  functions(path: string, start: number, count: number): FunctionDefinition[] {
    return this.last.get(path)?.functions.slice(start, start + count) ?? [];
  }
}

/** The tables of a parse that lends or borrows declarations: see `../sharing`. */
import type { Loc } from '../model/types';
import type { Borrowed } from '../source/stretches';
import type { Word } from '../source/words';

export interface Names<T> {
  get(word: Word): T | undefined;
  has(word: Word): boolean;
  set(word: Word, meaning: T): void;
}

export interface SymbolWatcher {
  /** How far the parser has read. */
  now(): Loc;
  uses(word: Word): void;
  /** What was declared at this place is about to change. */
  changes(loc: Loc): void;
}

/** The names or the tags of file scope. */
export class FileNames<T> implements Names<T> {
  private readonly meanings = new Map<Word, T>();
  private readonly since = new Map<Word, Loc>();

  constructor(
    private readonly owner: { watcher?: SymbolWatcher },
    private readonly borrowed?: Borrowed<FileNames<T>>,
  ) {}

  /** Unwatched. */
  find(word: Word): T | undefined {
    const own = this.meanings.get(word);
    if (own !== undefined || this.borrowed === undefined) return own;
    return this.borrowedSince(word) === undefined ? undefined : this.borrowed.from.meanings.get(word);
  }

  findBefore(word: Word, loc: Loc): T | undefined {
    return (this.since.get(word) ?? loc) < loc ? this.meanings.get(word) : undefined;
  }

  get(word: Word): T | undefined {
    this.owner.watcher?.uses(word);
    return this.find(word);
  }

  has(word: Word): boolean {
    return this.get(word) !== undefined;
  }

  set(word: Word, meaning: T): void {
    const { watcher } = this.owner;
    const earlier = this.get(word);
    if (earlier === meaning) return;
    if (earlier !== undefined) watcher?.changes(this.since.get(word) ?? this.borrowedSince(word) ?? 0);
    else if (watcher) this.since.set(word, watcher.now());
    this.meanings.set(word, meaning);
  }

  private borrowedSince(word: Word): Loc | undefined {
    const since = this.borrowed?.from.since.get(word);
    return since !== undefined && this.borrowed?.stretches.has(since) ? since : undefined;
  }
}

/** Something more about declarations. The lender's table answers for those that are borrowed. */
export class SideTable<K, V> {
  private readonly own = new Map<K, V>();

  constructor(private readonly lent?: SideTable<K, V>) {}

  get isEmpty(): boolean {
    return this.own.size === 0 && (this.lent?.isEmpty ?? true);
  }

  get(key: K): V | undefined {
    return this.own.get(key) ?? this.lent?.get(key);
  }

  has(key: K): boolean {
    return this.get(key) !== undefined;
  }

  set(key: K, value: V): void {
    this.own.set(key, value);
  }
}

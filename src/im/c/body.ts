import type { Lines } from './code';
import { paragraphs } from './code';

/** The locals of one generated function. They are gathered at its top, as C89 wants. */
export class Body {
  private readonly declarations: Lines = [];
  private readonly counts = new Map<string, number>();

  /** It may read an uninitialised enum or bit-field, of which a sanitizer must not complain. */
  readsAnyBits = false;

  constructor(private readonly prefix: string) {}

  /** A new local. `declare` gives its declaration from its name. */
  local(word: string, declare: string | ((name: string) => string)): string {
    const count = (this.counts.get(word) ?? 0) + 1;
    this.counts.set(word, count);
    const name = `${this.prefix}${word}${count > 1 ? count : ''}`;
    this.declare(typeof declare === 'string' ? `${declare} ${name}` : declare(name));
    return name;
  }

  declare(declaration: string): void {
    this.declarations.push(`${declaration};`);
  }

  define(signature: string, statements: Lines): Lines {
    return [
      `${this.readsAnyBits ? 'SR_ANY_BITS ' : ''}${signature}`,
      '{',
      ...paragraphs(this.declarations, statements),
      '}',
    ];
  }
}

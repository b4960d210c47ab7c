/** Generated names, none of which a user's header has. */
import type { Database } from '../../database/database';

export class Names {
  readonly prefix: string;
  private readonly used = new Set<string>();

  constructor(database: Database) {
    let prefix = 'im_';
    const taken = [...database.takenNames, ...database.functions.map(({ name }) => name)];
    for (let n = 2; taken.some((name) => name.startsWith(prefix)); n++) prefix = `im${n}_`;
    this.prefix = prefix;
  }

  /** A new name at file scope, made of the words. */
  global(...words: string[]): string {
    const base = this.prefix + words.join('_').replace(/\W+/g, '_');
    let name = base;
    for (let n = 2; this.used.has(name); n++) name = `${base}_${n}`;
    this.used.add(name);
    return name;
  }

  /** Never just the user's name, which may be a keyword of C++ or hide something that another header declares. */
  parameter(name: string, index: number): string {
    return `${this.prefix}arg${name ? `_${name}` : index + 1}`;
  }
}

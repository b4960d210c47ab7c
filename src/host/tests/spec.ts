/**
 * What `--run` takes.
 *
 *   list     = item { ";" item }
 *   item     = [ path ] "{" list "}" | "*" | name [ "(" [ argument { "," argument } ] ")" ]
 *   argument = value | name "=" value
 */
import type { Catalog } from '../core/catalog';
import { Refusal } from '../core/errors';
import { findUnit, type UnitRequest } from './unit';

const TOKEN = /"(?:[^"\\]|\\.)*"|[{}();,=]|[^\s{}();,="]+|"/g;
const ESCAPES: Record<string, string> = { n: '\n', r: '\r', t: '\t' };

export const allUnits = ({ database }: Catalog, suite = ''): UnitRequest[] =>
  database.testUnits.map(({ name }) => ({ name, suite })).sort((a, b) => a.name.localeCompare(b.name, 'en'));

class SpecParser {
  private readonly tokens: string[];

  constructor(
    private readonly catalog: Catalog,
    private readonly spec: string,
  ) {
    this.tokens = spec.match(TOKEN) ?? [];
  }

  all(): UnitRequest[] {
    const units = this.list('');
    if (this.tokens.length > 0 || units.length === 0) this.refuse(units.length > 0 ? "';'" : 'a test unit');
    return units;
  }

  private list(suite: string): UnitRequest[] {
    const units: UnitRequest[] = [];
    do {
      if (this.tokens.length > 0 && !';}'.includes(this.tokens[0])) units.push(...this.item(suite));
    } while (this.take(';'));
    return units;
  }

  private item(suite: string): UnitRequest[] {
    const name = this.tokens[0] === '{' ? '' : this.value('a test unit');
    if (this.take('{')) {
      const steps = `${name.startsWith('/') ? '' : suite}/${name}`.split('/').filter(Boolean);
      const units = this.list(steps.map((step) => `/${step}`).join(''));
      if (!this.take('}')) this.refuse("';' or '}'");
      return units;
    }
    if (name === '*') return allUnits(this.catalog, suite);
    const request = {
      name: findUnit(this.catalog, name).name,
      suite,
      arguments: [] as string[],
      parameters: {} as Record<string, string>,
    };
    if (!this.take('(') || this.take(')')) return [request];
    do {
      const value = this.value('an argument');
      if (this.take('=')) request.parameters[value] = this.value('a value');
      else request.arguments.push(value);
    } while (this.take(','));
    if (!this.take(')')) this.refuse("',' or ')'");
    return [request];
  }

  /** Numbers stay text, which is exact and which every kind of number takes. */
  private value(what: string): string {
    const [token = ''] = this.tokens;
    if (/^[{}();,="]?$/.test(token)) this.refuse(token === '"' ? 'the end of the string' : what);
    this.tokens.shift();
    return token.startsWith('"')
      ? token.slice(1, -1).replace(/\\(.)/g, (_, letter) => ESCAPES[letter] ?? letter)
      : token;
  }

  private take(token: string): boolean {
    return this.tokens[0] === token && this.tokens.shift() !== undefined;
  }

  private refuse(wanted: string): never {
    const [found] = this.tokens;
    throw new Refusal(this.spec, `needs ${wanted} ${found === undefined ? 'at its end' : `where it has '${found}'`}.`);
  }
}

/** As in `/wet{Pump(3, "cold"); Valve}`. */
export const parseRunSpec = (catalog: Catalog, spec: string): UnitRequest[] => new SpecParser(catalog, spec).all();

/** The Python package as a zip has it: the same files as here, and a stub for its own API. */
import type { Unit } from '../c';
import { bare } from '../c/model/queries';
import type { Database } from '../database/database';
import { Catalog } from '../host/core/catalog';
import { descriptionOf } from '../host/core/description';
import { type CommentOf, stubOf } from './stub';

const sources = import.meta.glob<string>(['./pyproject.toml', './scl_studio/*.{py,typed}'], {
  query: '?raw',
  import: 'default',
  eager: true,
});

const commentsIn =
  (units: readonly Unit[]): CommentOf =>
  (name, member) => {
    for (const unit of units) {
      const found = unit.scope.lookup(name) ?? unit.scope.lookupTag(name);
      const record = found?.kind === 'typedef' ? bare(found) : found;
      const field = record && 'fields' in record ? record.fields.find((each) => each.name === member) : undefined;
      const subject = member === undefined ? found : field;
      if (subject) return unit.documentation(subject, true);
    }
    return undefined;
  };

/** By their paths under `python/`. */
export function pythonFiles(database: Database, units: readonly Unit[]): Map<string, string> {
  const files = Object.entries(sources).map(([path, text]): [string, string] => [path.slice('./'.length), text]);
  return new Map([...files, ['scl_studio/api.pyi', stubOf(descriptionOf(new Catalog(database)), commentsIn(units))]]);
}

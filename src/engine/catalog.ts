/** The units of a workspace seen as one program: each header and each interface once, with the unit to read it from. */
import type { Declaration, Macro, Unit } from '../c';
import type { Interface, Model, PublishedObject } from '../scl';
import { companionPath, isCompanion } from '../scl/edit/companion';
import { groupBy, lazy, remembered } from './collections';

export class Catalog {
  readonly interfaces = new Map<string, { model: Model; captured: Interface }>();
  readonly objects = new Map<string, { model: Model; published: PublishedObject }>();

  /** `files` are the workspace's, for the variables that only its sources define. */
  constructor(
    readonly models: readonly Model[],
    readonly files: ReadonlyMap<string, Uint8Array> = new Map(),
  ) {
    // Of two units that see one capture, one may add qualifiers to it: that one comes later.
    for (const model of [...models].sort((a, b) => a.pragmas.length - b.pragmas.length)) {
      for (const captured of model.interfaces) this.interfaces.set(captured.name, { model, captured });
      for (const published of model.objects)
        this.objects.set(published.declaration.qualifiedName, { model, published });
    }
  }

  /**
   * For each header that is not built in, the unit that reads it best. A vendor's header rarely stands alone, so that
   * is the one with the fewest errors; then a companion, since that sees the pragmas; then its own.
   */
  readonly homes = lazy((): Map<string, Model> => {
    const best = new Map<string, { model: Model; cost: number }>();
    for (const model of this.models) {
      const { unit } = model;
      const errors = unit.diagnostics.filter(({ severity }) => severity === 'error').length;
      for (const { path, builtIn } of unit.files) {
        const own = path === unit.path || companionPath(path, unit.path) === unit.path;
        const cost = errors * 4 + (isCompanion(unit.path) ? 0 : 2) + (own ? 0 : 1);
        if (!builtIn && cost < (best.get(path)?.cost ?? Infinity)) best.set(path, { model, cost });
      }
    }
    return new Map([...best].map(([path, { model }]) => [path, model]));
  });

  /** The unit in which to look at a file, built-in ones included. */
  modelOf(path: string): Model | undefined {
    return this.homes().get(path) ?? this.models.find(({ unit }) => unit.file(path));
  }
}

const declarationsByFile = new WeakMap<readonly Declaration[], Map<string, Declaration[]>>();
const macrosByFile = new WeakMap<Unit, Map<string, Macro[]>>();

export function declarationsIn(unit: Unit, path: string): Declaration[] {
  const group = (): Map<string, Declaration[]> => groupBy(unit.declarations, ({ loc }) => unit.fileOf(loc)?.path);
  return remembered(declarationsByFile, unit.declarations, group).get(path) ?? [];
}

/** The include guard is left out. */
export function macrosIn(unit: Unit, path: string): Macro[] {
  const fileOf = ({ name, loc, predefined }: Macro): string | undefined => {
    const file = predefined ? undefined : unit.fileOf(loc);
    return file?.guard === name ? undefined : file?.path;
  };
  return remembered(macrosByFile, unit, () => groupBy(unit.macros(), fileOf)).get(path) ?? [];
}

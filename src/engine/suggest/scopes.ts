/** The suggestions for a part of the workspace, unit by unit. */
import { baseName, type FunctionDecl } from '../../c';
import type { Interface, Model } from '../../scl';
import { functionsOf, type Request, type Suggested, suggest } from '../../suggest';
import type { Catalog } from '../catalog';
import { groupBy, remembered } from '../collections';
import { lineageOf, type OutlineNode } from '../outline/nodes';
import type { ReviewScope } from './types';

interface Subject {
  model: Model;
  declaration?: FunctionDecl;
  captured?: Interface;
}

export interface Scoped {
  name: string;
  units: (Suggested & { model: Model })[];
}

const byCatalog = new WeakMap<Catalog, Map<string, Scoped>>();

function subjectOf(catalog: Catalog, model: Model, declaration: FunctionDecl): Subject {
  const entry = catalog.interfaces.get(declaration.qualifiedName);
  return entry?.captured.kind === 'function'
    ? { ...entry, declaration: entry.captured.declaration }
    : { model, declaration };
}

function capturedSubjects({ interfaces }: Catalog): Subject[] {
  return [...interfaces.values()].map((entry) => ({
    ...entry,
    declaration: entry.captured.kind === 'function' ? entry.captured.declaration : undefined,
  }));
}

function subjectsAt({ model, captured, declaration, kind, children }: OutlineNode): Subject[] {
  if (kind === 'header') return (children?.() ?? []).flatMap(subjectsAt);
  if (!model || (!captured && declaration?.kind !== 'function')) return [];
  return [{ model, captured, declaration: declaration?.kind === 'function' ? declaration : undefined }];
}

function subjectsOf(catalog: Catalog, scope: ReviewScope): { name: string; subjects: Subject[] } {
  if (scope === 'everything') {
    const all = catalog.models.flatMap((model) =>
      functionsOf(model.unit).map((each) =>
        subjectOf(catalog, catalog.modelOf(model.unit.fileOf(each.loc)?.path ?? '') ?? model, each),
      ),
    );
    // The unit that reads a header best has declarations of its own for it.
    const subjects = all.map((each) => {
      const own = each.model.unit.scope.lookup(each.declaration?.qualifiedName ?? '');
      return own?.kind === 'function' && !own.overloads ? { ...each, declaration: own } : each;
    });
    const named = new Map(
      [...subjects, ...capturedSubjects(catalog)].map((each) => [
        each.captured?.name ?? each.declaration?.qualifiedName,
        each,
      ]),
    );
    return { name: 'every function', subjects: [...named.values()] };
  }
  const lineage = scope === 'captured' ? [] : lineageOf(catalog, scope.node);
  const node = lineage.findLast(
    (each) => subjectsAt(each).length > 0 && (each.kind !== 'header' || each === lineage.at(-1)),
  );
  if (!node || node.captured?.kind === 'callback')
    return { name: 'the workspace', subjects: capturedSubjects(catalog) };
  return { name: node.kind === 'header' ? baseName(node.key) : node.label, subjects: subjectsAt(node) };
}

function requestOf(subjects: Subject[]): Request {
  return {
    functions: subjects.flatMap(({ declaration }) => declaration ?? []),
    interfaces: subjects.flatMap(({ captured }) =>
      captured?.kind === 'message' || captured?.kind === 'method' ? captured : [],
    ),
  };
}

const byModel = new WeakMap<Model, Map<string, Suggested>>();

/** An edit of one header leaves the other units' suggestions as they were. */
function suggestedFor(model: Model, request: Request): Suggested {
  const key = [
    ...request.functions.map(({ loc }) => loc),
    ...(request.interfaces ?? []).map(({ name }) => name),
  ].join();
  return remembered(
    remembered(byModel, model, () => new Map()),
    key,
    () => suggest(model, request),
  );
}

export function scoped(catalog: Catalog, scope: ReviewScope): Scoped {
  return remembered(
    remembered(byCatalog, catalog, () => new Map()),
    JSON.stringify(scope),
    () => {
      const { name, subjects } = subjectsOf(catalog, scope);
      const groups = [...groupBy(subjects, ({ model }) => model)];
      return { name, units: groups.map(([model, own]) => ({ model, ...suggestedFor(model, requestOf(own)) })) };
    },
  );
}

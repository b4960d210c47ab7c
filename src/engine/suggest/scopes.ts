/** The suggestions for a part of the workspace, unit by unit. */
import { baseName, type FunctionDecl, startOfFile } from '../../c';
import { directoryOf, relativePath } from '../../c/source/file-system';
import { isVendors } from '../../project/model/ownership';
import type { Interface, Model } from '../../scl';
import { functionsOf, type Request, type Suggested, type Suggestion, suggest } from '../../suggest';
import { finish } from '../../workspace/pacing';
import type { Catalog } from '../catalog';
import { groupBy, remembered } from '../collections';
import { familiesOf, jointOf } from '../joint';
import { lineageOf, type OutlineNode } from '../outline/nodes';
import type { Steps } from '../sources/gather';
import type { Reading } from '../sources/readings';
import type { Project } from './project';
import type { ReviewItem, ReviewScope } from './types';

interface Subject {
  model: Model;
  declaration?: FunctionDecl;
  captured?: Interface;
}

export interface Scoped {
  name: string;
  units: (Suggested & { model: Model })[];
  reading?: Reading;
}

function subjectOf(catalog: Catalog, model: Model, declaration: FunctionDecl): Subject {
  const entry = catalog.interfaces.get(declaration.qualifiedName);
  return entry?.captured.kind === 'function'
    ? { ...entry, declaration: entry.captured.declaration }
    : { model, declaration };
}

function capturedSubjects({ interfaces }: Catalog): Subject[] {
  return [...interfaces.values()]
    .filter(({ captured }) => captured.kind !== 'variable')
    .map((entry) => ({
      ...entry,
      declaration: entry.captured.kind === 'function' ? entry.captured.declaration : undefined,
    }));
}

function subjectsAt({ model, captured, declaration, kind, children }: OutlineNode): Subject[] {
  if (kind === 'header') return (children?.() ?? []).flatMap(subjectsAt);
  if (!model || captured?.kind === 'variable' || (!captured && declaration?.kind !== 'function')) return [];
  return [{ model, captured, declaration: declaration?.kind === 'function' ? declaration : undefined }];
}

/** A project's header that declares no function, such as a companion, stands for the SDK's only if nothing else has one. */
function offeredBy(models: readonly Model[]): { model: Model; declaration: FunctionDecl; header: string }[] {
  const all = models.flatMap((model) =>
    functionsOf(model.unit).map((declaration) => ({
      model,
      declaration,
      header: model.unit.fileOf(declaration.loc)?.path ?? '',
    })),
  );
  const own = all.filter(({ model, header }) => {
    const way = relativePath(directoryOf(model.unit.path), header);
    return !isVendors(way) || isVendors(model.unit.path.replace(/^[^/]*/, ''));
  });
  return own.length > 0 ? own : all;
}

function subjectsOf(catalog: Catalog, scope: ReviewScope): { name: string; subjects: Subject[] } {
  if (scope === 'everything') {
    const all = offeredBy(catalog.models).map(({ model, declaration, header }) =>
      subjectOf(catalog, catalog.modelOf(header) ?? model, declaration),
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

const subjectsByProject = new WeakMap<Project, Map<string, ReturnType<typeof subjectsOf>>>();

function subjectsIn(project: Project, scope: ReviewScope): ReturnType<typeof subjectsOf> {
  const known = remembered(subjectsByProject, project, () => new Map());
  return remembered(known, JSON.stringify(scope), () => subjectsOf(project.catalog, scope));
}

export function readFor(project: Project, scope: ReviewScope): Steps {
  const asked = subjectsIn(project, scope).subjects.flatMap(({ model, declaration }) =>
    declaration ? { declaration, unit: model.unit } : [],
  );
  const request = { paths: project.sources, asked, options: project.input.options };
  return project.readings.read(JSON.stringify(scope), project, request);
}

/** The last one, which may be out of date. With no source to read, it is made at once from the inline functions. */
function readingOf(project: Project, scope: ReviewScope): Reading | undefined {
  const key = JSON.stringify(scope);
  const isQuick = project.sources.length === 0 || !subjectsIn(project, scope).subjects.some((each) => each.declaration);
  if (isQuick && project.readings.last(key)?.basis !== project) finish(readFor(project, scope));
  return project.readings.last(key);
}

/** Whether the sources have yet to be read for the text as it is. */
export const isWaiting = (project: Project, scope: ReviewScope): boolean =>
  readingOf(project, scope)?.basis !== project;

/** Moves the subjects of top-level headers that share a header into one unit that reads all of those. */
function joined({ catalog, input }: Project, subjects: Subject[]): Subject[] {
  const families = familiesOf(catalog.models);
  return [...groupBy(subjects, ({ model }) => families.get(model))].flatMap(([family, own]) => {
    const model = jointOf(input, family);
    if (!model) return own;
    const interfaces = new Map(model.interfaces.map((each) => [each.name, each]));
    const functions = new Map(model.unit.functions.map((each) => [each.qualifiedName, each]));
    return own.map((subject) => {
      if (subject.model === model) return subject;
      const { captured, declaration } = subject;
      return {
        model,
        captured: captured && interfaces.get(captured.name),
        declaration: declaration && functions.get(declaration.qualifiedName),
      };
    });
  });
}

const byModel = new WeakMap<Model, Map<string, { program: Request['program']; suggested: Suggested }>>();

/** An edit of one header leaves the other units' suggestions as they were. */
function suggestedFor(model: Model, request: Request): Suggested {
  const { functions, interfaces = [], program } = request;
  const key = [...functions.map(({ loc }) => loc), ...interfaces.map(({ name }) => name)].join();
  const known = remembered(byModel, model, () => new Map());
  const last = known.get(key);
  const suggested = last && last.program === program ? last.suggested : suggest(model, request);
  known.set(key, { program, suggested });
  return suggested;
}

/** Headers that cannot be read together must still agree about a type that they share. The first has its way. */
function agreeing(units: Scoped['units']): Scoped['units'] {
  const first = new Map<string, Suggestion>();
  return units.map((unit) => ({
    ...unit,
    suggestions: unit.suggestions.map((each) => {
      const { file, line } = itemOf(unit.model, each).span;
      const earlier = remembered(first, `${each.id} ${file} ${line}`, () => each);
      return earlier === each ? each : { ...earlier, loc: each.loc, functions: each.functions };
    }),
  }));
}

const scopedByProject = new WeakMap<Project, Map<string, Scoped>>();

/** While the sources are waited for, what they said last time stands in, so that nothing flickers. */
export function scoped(project: Project, scope: ReviewScope): Scoped {
  const key = JSON.stringify(scope);
  const reading = readingOf(project, scope);
  const known = remembered(scopedByProject, project, () => new Map<string, Scoped>());
  const last = known.get(key);
  if (last && last.reading === reading) return last;
  const { name, subjects } = subjectsIn(project, scope);
  const units = [...groupBy(joined(project, subjects), ({ model }) => model)].map(([model, own]) => ({
    model,
    ...suggestedFor(model, { ...requestOf(own), program: reading?.program }),
  }));
  const found = { name, reading, units: units.length > 1 ? agreeing(units) : units };
  known.set(key, found);
  return found;
}

export function itemOf({ unit }: Model, suggestion: Suggestion): ReviewItem {
  const { id, target, confidence, reason, pragmas, optional, sites, loc } = suggestion;
  const span = loc === undefined ? startOfFile(unit.path) : unit.span(loc);
  return { id, target, confidence, reason, pragmas, optional, sites, span };
}

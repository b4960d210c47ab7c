/**
 * What is left to do, as one list. Each entry is one warning, one mark in the tree, and one of the status bar's count.
 * The compiler gives some of the warnings itself; the others are made here.
 */
import { type Diagnostic, defineDiagnostic, printType } from '../../c';
import type { CheckInput } from '../../database/check';
import { type Field, type Model, specifiersOf } from '../../scl';
import type { Suggestion } from '../../suggest';
import { finish } from '../../workspace/pacing';
import { Catalog } from '../catalog';
import { descendants } from '../fields';
import { type Doubts, placeOf, type Question, questionOf } from '../questions';
import { Readings } from '../sources/readings';
import { type Project, sourcesAmong } from './project';
import { itemOf, readFor, type Scoped, scoped } from './scopes';
import { unsuppliedHandles } from './supply';
import { type Decision, MISLEADING_DEFAULT, UNSUPPLIED_HANDLE } from './types';

const misleadingDefault = defineDiagnostic<string>({
  code: MISLEADING_DEFAULT,
  severity: 'warning',
  message: (text) => text,
});

const unsuppliedHandle = defineDiagnostic<string>({ ...misleadingDefault, code: UNSUPPLIED_HANDLE });

/** A guess from names alone, that the default may do as well, is left to the review list. */
function warningOf({ optional, lack, warning, confidence, target, reason }: Suggestion): string | undefined {
  // A handle's lack outlasts its suggestion, so it is looked for apart.
  if (optional || lack) return undefined;
  return (
    warning ?? (confidence === 'medium' ? undefined : `'${target}' has its default, which may be wrong. ${reason}`)
  );
}

function doubtsOf({ catalog }: Project, { units }: Scoped): Doubts {
  const doubts = new Map<string, Question>();
  for (const each of units.flatMap(({ suggestions }) => suggestions)) {
    const reason = warningOf(each);
    if (reason) doubts.set(each.address, { id: each.address, topic: each.topic, reason });
  }
  for (const takers of unsuppliedHandles(catalog)) {
    const [{ specifier, address, declared }] = takers;
    const reason = `Nothing gives the host a '${printType(declared)}' to pass as '${specifier}'. Capture a function that makes one, or name a variable or an address with scl_object.`;
    for (const field of takers)
      if (!doubts.has(field.address)) doubts.set(field.address, { id: address, topic: 'supply', reason });
  }
  return doubts;
}

export function decisionsOf(project: Project): { items: Decision[]; warnings: Diagnostic[]; doubts: Doubts } {
  const found = scoped(project, 'captured');
  const doubts = doubtsOf(project, found);
  const suggestions = new Map(
    found.units.flatMap(({ model, suggestions }) =>
      suggestions.filter(({ topic }) => topic !== 'values').map((each) => [each.address, itemOf(model, each)] as const),
    ),
  );
  const suggestionFor = (field: Field) =>
    specifiersOf(field)
      .map(({ address }) => suggestions.get(address))
      .find(Boolean);
  const items = new Map<string, Decision>();
  const warnings: Diagnostic[] = [];
  for (const { model, captured } of project.catalog.interfaces.values()) {
    const top = model.fieldsOf(captured.root);
    for (const field of [top, ...descendants(top)]) {
      const question = questionOf(field, doubts);
      if (!question || items.has(question.id)) continue;
      const { id, topic, reason } = question;
      const span = placeOf(field);
      items.set(id, { id, span, interface: captured.name, suggestion: suggestionFor(field) });
      if (!questionOf(field)) warnings.push((topic === 'supply' ? unsuppliedHandle : misleadingDefault)(span, reason));
    }
  }
  return { items: [...items.values()], warnings: project.input.options.noWarnings ? [] : warnings, doubts };
}

/** Those that the Studio shows beside the compiler's, once it has read the sources. */
export function warningsOf(input: Required<CheckInput>, models: Model[], paths: Iterable<string>): Diagnostic[] {
  const readings = new Readings(input.files);
  const project = { catalog: new Catalog(models), input, sources: sourcesAmong(paths), readings };
  finish(readFor(project, 'captured'));
  return decisionsOf(project).warnings;
}

/**
 * From a compiled unit to its interfaces. The pragmas are read in order, each by its own definition. Then every
 * interface's payloads are walked, for the rules that depend on all the pragmas together.
 */
import type { Diagnostic, Pragma, Unit } from '../c';
import { unguardedHeaders } from './checks/guards';
import { PayloadChecker } from './checks/payloads';
import { checkSpecifiers } from './checks/specifiers';
import type { SclPragma } from './language/pragma';
import { attempt, identityOf, Refusal, refuse, withoutRepeats } from './language/rules';
import type { Model } from './model';
import { PRAGMAS } from './pragmas';
import { spell, splitArguments } from './reading/arguments';
import { usageOf } from './reading/form';
import { Arguments } from './reading/matching';
import { didYouMean } from './reading/nearest';
import { Program } from './reading/program';
import { Reader } from './reading/reader';

/** The rules that a pragma breaks by naming an interface that is not there. */
const UNDECLARED = ['ADDR-1', 'BIND-1', 'FLIST-2', 'FMT-1', 'FIX-1'];
/** How many refused pragmas are remembered as the causes of later errors. */
const MOST_CAUSES = 100;

const models = new WeakMap<Unit, Model>();

/** Never throws: what is wrong is among the diagnostics, and all else is resolved. */
export function resolveUnit(unit: Unit): Model {
  const model = models.get(unit) ?? resolve(unit, onceEach(unit.pragmas));
  models.set(unit, model);
  return model;
}

export interface PragmaChange {
  /** Each with or without `#pragma`. They come last, or just before a pragma of the model, even a removed one. */
  add?: (string | Pragma | { text: string; before: SclPragma })[];
  remove?: readonly SclPragma[];
}

/** What the model would be after a change, without compiling again, and the diagnostics that the change would bring. */
export function tryPragmas(
  model: Model,
  { add = [], remove = [] }: PragmaChange,
): { model: Model; introduced: Diagnostic[] } {
  const { unit } = model;
  const added = (before?: SclPragma) =>
    add.flatMap((each) => {
      if (typeof each !== 'string' && 'tokens' in each) return before ? [] : each;
      const [text, place] = typeof each === 'string' ? [each, undefined] : [each.text, each.before];
      return place === before ? unit.pragmaFromText(text) : [];
    });
  const anchors = new Set(add.map((each) => typeof each !== 'string' && 'before' in each && each.before));
  const kept = model.pragmas.flatMap((pragma) => [
    ...(anchors.has(pragma) ? added(pragma) : []),
    ...(remove.includes(pragma) ? [] : [pragma.source]),
  ]);
  const changed = resolve(unit, [...kept, ...added()]);
  const known = new Set(model.diagnostics.map(identityOf));
  return { model: changed, introduced: changed.diagnostics.filter((each) => !known.has(identityOf(each))) };
}

/** A header without a guard may be read twice; its pragmas count once, unless macros make them differ. */
function onceEach(pragmas: readonly Pragma[]): Pragma[] {
  const meaning = ({ name, scope, tokens }: Pragma) => name + spell(scope.expand(tokens));
  const byPlace = new Map<string, Pragma[]>();
  return pragmas.filter((pragma) => {
    const place = `${pragma.span.start} ${pragma.span.file}`;
    const earlier = byPlace.get(place) ?? [];
    byPlace.set(place, [...earlier, pragma]);
    return pragma.operator || !earlier.some((other) => meaning(other) === meaning(pragma));
  });
}

function resolve(unit: Unit, sources: Pragma[]): Model {
  const program = new Program(unit);
  const { refused } = program;
  const pragmas = sources.map((source) => {
    const pragma: SclPragma = { name: source.name, span: source.span, source, arguments: [], roles: {} };
    const outcome = attempt(() => read(pragma, program));
    if (outcome instanceof Refusal) {
      const { diagnostic } = outcome;
      if (!refused.some((earlier) => dependsOn(pragma, diagnostic, earlier, program)))
        program.diagnostics.push(diagnostic);
      if (diagnostic.severity === 'error' && refused.length < MOST_CAUSES) refused.push(pragma);
    }
    return pragma;
  });
  for (const check of program.deferred) program.guard(check);

  const checker = new PayloadChecker(program);
  for (const captured of program.interfaces) checker.check(captured);
  checkSpecifiers(program, checker.reached);

  const order = new Map(unit.files.map(({ path }, index) => [path, index]));
  const diagnostics = withoutRepeats([...unguardedHeaders(unit, checker.typePlaces), ...program.diagnostics])
    .filter(({ severity }) => severity === 'error' || !unit.options.noWarnings)
    .sort((a, b) => (order.get(a.file) ?? 0) - (order.get(b.file) ?? 0) || a.start - b.start);
  return {
    unit,
    pragmas,
    interfaces: program.interfaces,
    objects: program.objects,
    settings: program.store.inOrder,
    diagnostics,
    sentTypes: checker.sentTypes,
    fieldsOf: (root) => program.fieldsOf(root),
  };
}

/** Whether a pragma failed only for want of what an earlier one, itself refused, should have declared. */
function dependsOn(pragma: SclPragma, { code }: Diagnostic, earlier: SclPragma, program: Program): boolean {
  if (code === 'ACT-1') return earlier.name === 'scl_union' && earlier.target === pragma.target;
  const { subject } = earlier;
  if (!subject || program.named(subject) || !UNDECLARED.includes(code)) return false;
  const isMethod = (text: string) => earlier.name === 'scl_brew_class' && text.startsWith(`${subject}_`);
  const isDeclaredInC = earlier.name.startsWith('scl_func') && code === 'ADDR-1';
  return (
    !isDeclaredInC && pragma.source.tokens.some(({ text }) => text.replaceAll('"', '') === subject || isMethod(text))
  );
}

function read(pragma: SclPragma, program: Program): void {
  const { source, name } = pragma;
  const definition = PRAGMAS.get(name);
  if (!definition) {
    const { hint, fixes } = didYouMean(name, PRAGMAS.keys(), source.nameSpan);
    refuse('GEN-4', source.nameSpan, `'${name}' is not a known pragma, and is ignored.${hint}`, { fixes });
  }
  pragma.arguments = splitArguments(source, usageOf(definition));
  if (!source.fileScope) refuse('GEN-2', pragma.span, `'${name}' stands inside a declaration. Move it below that.`);
  const reader = new Reader(program, pragma);
  definition.read(new Arguments(definition, reader), reader);
}

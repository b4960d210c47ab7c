/** Several top-level headers read as one unit, so that a type which they share is judged once, with all of its uses. */
import { hasErrors } from '../c';
import type { CheckInput } from '../database/check';
import { type Model, resolveUnit } from '../scl';
import { remembered } from './collections';
import { jointPath } from './joint-files';

/** The compiler must read through `withJointFiles`. */
type JointInput = Required<Pick<CheckInput, 'compiler' | 'options'>>;

export const isSound = ({ unit, diagnostics }: Model): boolean =>
  !hasErrors(unit.diagnostics) && !hasErrors(diagnostics);

/** Those to include, in order, to read them all. One without a guard must not be read a second time. */
export function headersToInclude(models: readonly Model[]): string[] {
  const isReadTwice = ({ unit }: Model): boolean => {
    const file = unit.file(unit.path);
    return (
      !file?.guard && !file?.pragmaOnce && models.some((other) => other.unit !== unit && other.unit.file(unit.path))
    );
  };
  return models.filter((model) => !isReadTwice(model)).map(({ unit }) => unit.path);
}

/** Two headers with one guard bring no error, but the second goes unread. */
export function holdsAll(joint: Model, models: readonly Model[]): boolean {
  const declared = new Set(joint.unit.functions.map(({ qualifiedName }) => qualifiedName));
  const captured = new Set(joint.interfaces.map(({ name }) => name));
  return models.every(
    ({ unit, interfaces }) =>
      unit.functions.every(({ qualifiedName }) => declared.has(qualifiedName)) &&
      interfaces.every(({ name }) => captured.has(name)),
  );
}

/** Undefined if they cannot be read together. */
export function jointOf({ compiler, options }: JointInput, models: readonly Model[]): Model | undefined {
  const readsAll = ({ unit }: Model): boolean => models.every((other) => unit.file(other.unit.path));
  const widest = models.findLast(readsAll);
  if (widest || models.length === 0) return widest;
  const preincludes = [...options.preincludes, ...headersToInclude(models)];
  const joint = resolveUnit(compiler.compile(jointPath(models[0].unit.path), { ...options, preincludes }));
  return isSound(joint) && holdsAll(joint, models) ? joint : undefined;
}

/** The tags that a unit's own headers name and do not define. */
function openTags({ unit }: Model): string[] {
  return unit.declarations.flatMap((each) =>
    each.kind === 'struct' && !each.complete && each.name && !unit.fileOf(each.loc)?.system ? each.name : [],
  );
}

/** For each unit, those with which it shares a header or a struct of the project, directly or not. A broken one is alone. */
export function familiesOf(models: readonly Model[]): Map<Model, Model[]> {
  const families = new Map(models.map((model) => [model, [model]]));
  const join = (first: Model, second: Model): void => {
    const [kept = [], merged = []] = [families.get(first), families.get(second)];
    if (kept === merged) return;
    kept.push(...merged);
    for (const each of merged) families.set(each, kept);
  };
  const sound = models.filter(isSound);
  const firstReaders = new Map<string, Model>();
  for (const model of sound) {
    for (const { path } of model.unit.files.filter(({ system }) => !system))
      join(
        remembered(firstReaders, path, () => model),
        model,
      );
  }
  for (const model of sound) {
    const strangers = sound.filter((other) => families.get(other) !== families.get(model));
    const tags = strangers.length > 0 ? openTags(model) : [];
    for (const other of strangers) if (tags.some((tag) => other.unit.scope.lookupTag(tag))) join(other, model);
  }
  for (const family of new Set(families.values())) family.sort((a, b) => models.indexOf(a) - models.indexOf(b));
  return families;
}

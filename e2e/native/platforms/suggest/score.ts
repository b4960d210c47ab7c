/** Scores what the printed header means to the compiler, rather than what the rules meant by it. */
import { compileText, formatDiagnostic } from '../../../../src/c';
import { type Field, referent, resolveUnit, soleField } from '../../../../src/scl';
import { isNeverSent } from '../../../../src/scl/fields/formats';
import { functionsOf, printCompanion, suggest } from '../../../../src/suggest';
import type { Label, Library } from './labels';

export interface Score {
  labelled: number;
  proposed: number;
  right: number;
  /** The count is right, and it is `INOUT` where one way would do. */
  sendsMore: number;
  /** Another count, a direction that leaves out one of the label's, or no pragma and no refusal. */
  losesData: number;
  /** A line for each of those. */
  losses: string[];
}

/** A buffer that the callee gives back through a `T **` has its count on the inner pointer. */
function proposalFor(parameter: Field): Pick<Label, 'count' | 'direction'> | undefined {
  const shape = [parameter, ...parameter.children()]
    .map((field) => field.shape)
    .find((each) => each?.pragma && each.value.kind === 'sized');
  if (shape?.value.kind !== 'sized') return undefined;
  const path = soleField(shape.value.count);
  const count = path && referent(shape.anchor, path)?.lineage[1].index;
  return { count: count ?? -1, direction: parameter.direction?.value.direction as Label['direction'] };
}

export function score(library: Library): Score {
  const { text, labels } = library.load();
  const options = { target: 'x86-64' } as const;
  const unit = compileText(text, options);
  const companion = printCompanion(unit, suggest(resolveUnit(unit), { functions: functionsOf(unit) }), 'library.h');
  const model = resolveUnit(compileText(companion, options, { 'library.h': text }));
  const errors = [...model.unit.diagnostics, ...model.diagnostics].filter(({ severity }) => severity === 'error');
  if (errors.length > 0) throw new Error(errors.map(formatDiagnostic).join('\n'));

  const result: Score = { labelled: 0, proposed: 0, right: 0, sendsMore: 0, losesData: 0, losses: [] };
  const declared = new Set(unit.functions.map(({ name }) => name));
  for (const label of labels.filter((each) => declared.has(each.function))) {
    const captured = model.interfaces.find(({ name }) => name === label.function);
    const parameters = captured ? model.fieldsOf(captured.root).parts() : [];
    const proposal = captured && proposalFor(parameters[label.buffer]);
    const spell = ({ count, direction }: Pick<Label, 'count' | 'direction'>) =>
      `${direction} ${parameters[count]?.name}`;
    const line = `${label.function}.${parameters[label.buffer]?.name}: ${spell(label)}`;
    result.labelled++;
    if (!proposal) {
      const [parameter] = parameters.slice(label.buffer);
      const isRefused =
        !captured ||
        isNeverSent(parameter) ||
        [parameter, ...parameter.children()].some(({ decision }) => decision === 'DEF-6');
      if (!isRefused) result.losesData = result.losses.push(`${line}, but it keeps its default`);
      continue;
    }
    result.proposed++;
    if (proposal.count === label.count && proposal.direction === label.direction) result.right++;
    else if (proposal.count === label.count && proposal.direction === 'INOUT') result.sendsMore++;
    else result.losesData = result.losses.push(`${line}, but ${spell(proposal)}`);
  }
  return result;
}

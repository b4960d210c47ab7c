import { type Diagnostic, note } from '../c';

const NO_PROTOTYPE = 'TYPE-5';

/** Many projects write `f()` throughout. That is one habit, and so one warning, with a note for each other function. */
export function withOneForPrototypes(diagnostics: readonly Diagnostic[]): Diagnostic[] {
  const [first, ...others] = diagnostics.filter(({ code }) => code === NO_PROTOTYPE);
  if (others.length === 0) return [...diagnostics];
  const folded = {
    ...first,
    message: `${first.message} So ${others.length === 1 ? 'is 1 more' : `are ${others.length} more`}.`,
    notes: others.map((each) => note(each, each.message)),
  };
  return diagnostics.flatMap((each) => (each === first ? folded : each.code === NO_PROTOTYPE ? [] : each));
}

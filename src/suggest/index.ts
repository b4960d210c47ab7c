/** Declarations to proposed pragmas, each with its reason. */
export { functionsOf, printCompanion } from './companion';
export { unsuppliedHandles } from './defaults';
export { propose, type Request, type Suggested, suggest } from './suggest';
export { appliedPragmas, type Confidence, isConfident, type Suggestion, siteLabel, type Topic } from './suggestion';

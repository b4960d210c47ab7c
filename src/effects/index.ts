/** From the bodies of functions to what each does with its pointers. */
export {
  type FunctionDefinition,
  isSource,
  type Site,
  type Skipped,
  type Source,
  SourceReader,
  type VariableDefinition,
} from '../c/body/sources';
export { Program } from './program';
export * from './summary';

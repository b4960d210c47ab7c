import type { Choices, WizardKind } from '../choices';
import type { Qualifier } from '../wizard';
import { brew } from './brew';
import { cast } from './cast';
import { functionPointer } from './function-pointer';
import { pointer } from './pointer';
import { string } from './string';
import { conform, sizedStruct } from './tails';
import { union } from './union';
import { values } from './values';

export type QualifierKind = Exclude<WizardKind, 'capture'>;

export const QUALIFIERS: { [Kind in QualifierKind]: Qualifier<Choices[Kind]> } = {
  pointer,
  string,
  cast,
  values,
  union,
  functionPointer,
  conform,
  sizedStruct,
  brew,
};

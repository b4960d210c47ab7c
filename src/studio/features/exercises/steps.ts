import type { ExerciseId } from '../../../engine/outline/exercises';

interface Exercise {
  id: ExerciseId;
  title: string;
  why: string;
  /** Names are between backticks, and labels of the Studio between asterisks. `{id}` stands for a command's keys. */
  steps: string[];
}

export const EXERCISES: readonly Exercise[] = [
  {
    id: 'capture',
    title: 'Capturing Functions',
    why: 'Only a captured function can be called from the host.',
    steps: [
      'Under *Type Info*, *Global Functions* and *Functions.h*, select `f_sclwiz_capture_ex`.',
      'Choose *Capture* from its menu, or press {wizard.captureNow}.',
    ],
  },
  {
    id: 'cast',
    title: 'Type Casting',
    why: 'A cast lets the host show a plain integer by its enum’s names.',
    steps: [
      'Select `pcast` of `f_sclwiz_cast_ex`, and choose *Cast* {wizard.cast}.',
      'Browse for `enum_types` under *Enums*.',
      'Type `*` after it, and *Finish*.',
    ],
  },
  {
    id: 'callbacks',
    title: 'Function Callbacks',
    why: 'The target can call back only the functions that it is told of.',
    steps: [
      'Select `pFunc1` of `f_sclwiz_funcptr_ex_1`, and choose *Specify Function Candidates* {wizard.functionPointer}.',
      'Type `MyCallback1` into *Candidates*, and *Finish*.',
      'For `pFunc2` of `f_sclwiz_funcptr_ex_2`, browse for `f_candidate_1` to `f_candidate_5` instead.',
    ],
  },
  {
    id: 'sizedPointer',
    title: 'Sized Pointers',
    why: 'C does not say how many elements lie behind a pointer.',
    steps: [
      'Select `pstr` of `f_sclwiz_sizedptr_ex`, and choose *Qualify Pointer* {wizard.pointer}.',
      'Choose *Sized*, *IN* and *PRIVATE*, then *Next*.',
      'Make `size` the *Size Field* and `MAX_SIZE` the *Maximum Size*, and *Finish*.',
    ],
  },
  {
    id: 'string',
    title: 'Strings',
    why: 'A char pointer is one character until you say that it is text.',
    steps: [
      'Select `pstr` of `f_sclwiz_string_ex`, and choose *Qualify Pointer as String* {wizard.string}.',
      'Make `MAX_STRING_SIZE` the *Maximum Size*, and *Finish*.',
    ],
  },
  {
    id: 'union',
    title: 'Unions',
    why: 'Only the member in use should travel, and another field says which.',
    steps: [
      'Select `u` of `f_sclwiz_union_ex`, and choose *Qualify Union* {wizard.union}.',
      'Make `disc` the *Discriminant Field*, and tick *Map Members to Values*.',
      'Select `m_intptr` and *Add* `UNION_DISC_INTPTR`. Do likewise for the other two, and *Finish*.',
    ],
  },
  {
    id: 'values',
    title: 'Constraining Values',
    why: 'The host then offers a list of names instead of any number.',
    steps: [
      'Select `val` of `f_sclwiz_values_ex`, and choose *Specify Values* {wizard.values}.',
      'Choose *Specify Values List*, browse for `HDR_10` to `HDR_15`, and *Finish*.',
    ],
  },
];

import type { ComponentType } from 'react';
import type { Choices, Facts, OfferKind, Review, WizardKind } from '../../../../engine/wizards/choices';
import type { RadioOption } from '../../../ui/fields';

export interface PickRequest {
  title: string;
  kind: OfferKind;
  /** Those ticked at first. Its presence lets the user tick several. */
  ticked?: readonly string[];
}

/** Opens a picker. It gives nothing when cancelled. */
export type Browse = (request: PickRequest) => Promise<string[] | undefined>;

export interface PageProps<Kind extends WizardKind> {
  choices: Choices[Kind];
  facts: Facts;
  refusals: Record<string, string>;
  selectors: Review['selectors'];
  /** Counted from 0. */
  page: number;
  set(change: Partial<Choices[Kind]>): void;
  browse: Browse;
}

/** The page's side of a wizard. Its other side is in `engine/wizards`. */
export interface WizardView<Kind extends WizardKind> {
  title: string;
  Page: ComponentType<PageProps<Kind>>;
  /** Its height is fixed, so that the buttons stay put while its fields come and go. */
  tall?: true;
  pageCount?(choices: Choices[Kind]): number;
}

/** Gives the options of one field the compiler's objections to them. */
export function withRefusals<Value extends string>(
  field: string,
  options: readonly RadioOption<Value>[],
  refusals: Record<string, string>,
): RadioOption<Value>[] {
  return options.map((option) => ({ ...option, refusal: refusals[`${field}=${option.value}`] }));
}

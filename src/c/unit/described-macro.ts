import type { Loc } from '../model/types';
import type { Constant, Macro } from '../model/unit';
import type { MacroDefinition } from '../preprocess/macros';
import { spellCodes } from '../preprocess/token';
import { FLAG_BITS } from '../source/lexer';
import { kindOf, STRING, spell } from '../source/words';
import type { PlaceScope } from './scope';

/** An SDK has tens of thousands of macros, so a text or a value is worked out only when it is asked for. */
export class DescribedMacro implements Macro {
  declare readonly name: string;
  declare readonly loc: Loc;
  declare readonly predefined: boolean;
  readonly #definition: MacroDefinition;
  readonly #scope: PlaceScope;
  /** Null if it has none. */
  #value: Constant | null | undefined;

  constructor(definition: MacroDefinition, scope: PlaceScope, predefined: boolean) {
    this.name = spell(definition.name);
    this.loc = definition.loc;
    this.predefined = predefined;
    this.#definition = definition;
    this.#scope = scope;
  }

  get parameters(): string[] | undefined {
    const parameters = this.#definition.parameters?.map(spell);
    if (parameters && this.#definition.variadic) parameters.push(`${parameters.pop()?.replace('__VA_ARGS__', '')}...`);
    return parameters;
  }

  get text(): string {
    const { codes, first, end } = this.#definition;
    return spellCodes(codes, first, end);
  }

  get number(): Macro['number'] {
    const { codes, first, end } = this.#definition;
    const value = end === first + 1 && kindOf(codes[first] >> FLAG_BITS) === STRING ? undefined : this.value;
    return value?.kind === 'string' ? undefined : value;
  }

  get value(): Constant | undefined {
    if (this.#value === undefined) this.#value = this.#scope.macroValue(this.#definition) ?? null;
    return this.#value ?? undefined;
  }
}

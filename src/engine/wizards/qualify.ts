/** What all the wizards that qualify a field have in common: reaches, replacing what is there, and trying options. */
import { type Field, type Model, type SclPragma, specifiersOf } from '../../scl';
import type { PragmaCall } from '../../scl/edit';
import { selectorNames, typeTextOf } from '../fields';
import { travelSentence } from '../inspect/wording';
import type { Reach, Review } from './choices';
import type { PlacedAddition } from './destination';
import { type PragmaEdit, withoutUnchanged } from './plan';
import { narrowedTo, tryCalls } from './trials';
import { call, type FieldSubject, type Qualifier, type Sitting, type Subject } from './wizard';

/** The field at which a reach's specifier is rooted. */
export function anchorOf(field: Field, address: string): Field {
  return field.lineage[field.depth - (address.split('/').length - 1)] ?? field;
}

/** Beside an option, a message need not name the field and the option again. */
function briefly(message: string, specifier: string): string {
  return message
    .replace(`'${specifier}'`, 'it')
    .replace(/^it cannot be \w+: /, '')
    .replace(/^./, (first) => first.toUpperCase());
}

export class Qualifying<Choices> implements Sitting<Choices> {
  readonly name: string;
  readonly type: string;
  readonly reaches: Reach[];
  readonly reach: string;
  readonly inForce: SclPragma[];
  readonly subject: FieldSubject;

  constructor(
    private readonly qualifier: Qualifier<Choices>,
    subject: Subject,
    own: Field,
    address?: string,
  ) {
    const field = qualifier.select?.(own) ?? own;
    this.name = own.specifier;
    this.type = typeTextOf(own);
    this.reaches = specifiersOf(qualifier.reachedAs?.(field, subject.model) ?? field)
      .filter(({ scope }) => scope === 'type' || !qualifier.typeOnly)
      .map((reach) => ({ ...reach, inForce: this.pragmasAt({ ...subject, field, reach }).length > 0 }));
    const reach =
      this.reaches.find((each) => each.address === address) ??
      this.reaches.find(({ inForce }) => inForce) ??
      this.reaches[0];
    this.subject = { ...subject, field, reach: reach ?? specifiersOf(field)[0] };
    this.reach = this.subject.reach.address;
    this.inForce = this.pragmasAt(this.subject);
  }

  private pragmasAt(subject: FieldSubject, names = this.qualifier.owns(subject)): SclPragma[] {
    const { isAbout = ({ target }) => target === subject.reach.address } = this.qualifier;
    return subject.model.pragmas.filter((pragma) => names.includes(pragma.name) && isAbout(pragma, subject));
  }

  get facts(): Sitting<Choices>['facts'] {
    return this.qualifier.facts?.(this.subject) ?? {};
  }

  read(): Choices {
    return this.qualifier.read(this.inForce, this.subject);
  }

  missing(choices: Choices): string | undefined {
    return this.qualifier.missing(choices);
  }

  /** Those at this reach, and those at stronger ones, which would hide the new ones from this field. */
  private replacedBy(choices: Choices): SclPragma[] {
    const { qualifier, subject, reaches } = this;
    const names = [...qualifier.owns(subject), ...(qualifier.displaces?.(choices, subject) ?? [])];
    if (qualifier.decides) names.push('scl_undecided');
    const upToThis = reaches.slice(0, reaches.findIndex(({ address }) => address === this.reach) + 1);
    return upToThis.reverse().flatMap((reach) => this.pragmasAt({ ...subject, reach }, names));
  }

  private get rootKey(): string {
    return this.reach.split('/')[0];
  }

  edit(choices: Choices): PragmaEdit {
    const { model, field, reach } = this.subject;
    const { remove, calls } = withoutUnchanged(this.replacedBy(choices), this.qualifier.write(choices, this.subject));
    const aboutType = reach.scope !== 'field';
    const anchor = anchorOf(field, reach.address);
    const capture = model.interfaces.find(({ root }) => root.key === field.root.key)?.pragma;
    const addition: PlacedAddition = {
      model,
      header: declaringHeader(model, aboutType ? anchor : field.lineage[0], reach.owner),
      pragmas: calls,
      capture,
      aboutType,
      rootKey: this.rootKey,
    };
    return { title: `${this.qualifier.title} ${reach.text}`, remove, additions: [addition] };
  }

  /** A function that is not captured yet is tried as if it were, since directions are checked on interfaces. */
  private get usedModel(): Model {
    const { field } = this.subject;
    const model = narrowedTo(this.subject.model, field.root.key);
    const uncaptured =
      field.root.kind === 'function' && !model.interfaces.some(({ root }) => root.key === field.root.key);
    return uncaptured ? tryCalls(model, [call('scl_function', field.root.name)], []).model : model;
  }

  /** The field as it would be with these choices, or the compiler's objection. */
  attempt(choices: Choices, model = this.usedModel): { field?: Field; objection?: string } {
    const { field } = this.subject;
    const calls: readonly PragmaCall[] = this.qualifier.write(choices, this.subject);
    const replaced = new Set(this.replacedBy(choices).map(({ source }) => source));
    const remove = model.pragmas.filter(({ source }) => replaced.has(source));
    const tried = tryCalls(model, calls, remove, this.rootKey);
    const [error] = tried.errors;
    return error ? { objection: error.message } : { field: tried.model.fieldsOf(field.root).at(field.path) };
  }

  refusals(choices: Choices): Record<string, string> {
    const refusals: Record<string, string> = {};
    const model = this.usedModel;
    for (const probe of this.qualifier.probes?.(choices, this.subject) ?? []) {
      const { field, objection } = this.attempt(probe.choices, model);
      const readAs =
        probe.option === 'direction=IN' && this.subject.reach.scope === 'field' && field?.direction?.value.direction;
      if (objection) refusals[probe.option] = briefly(objection, this.subject.field.specifier);
      else if (readAs && readAs !== 'IN') refusals[probe.option] = `In this place it is read as ${readAs}.`;
    }
    return refusals;
  }

  outcome(choices: Choices): Pick<Review, 'effect' | 'selectors'> {
    const { field } = this.attempt(choices);
    if (!field || field.isParameterList || this.qualifier.typeOnly) return {};
    return { effect: travelSentence(field), selectors: field.union && field.parts().map(selectorNames) };
  }
}

/** The header that declares an interface, or the type that `owner` names. */
export function declaringHeader({ unit }: Model, anchor: Field, owner: string): string {
  const name = owner.replace(/^(struct|union|enum|class) |[ *]+$/g, '');
  const declaration = owner.startsWith(name)
    ? (unit.scope.lookup(name) ?? unit.scope.lookupTag(name))
    : unit.scope.lookupTag(name);
  // A struct's members may be declared in another header than its typedef.
  const loc = anchor.isParameterList
    ? anchor.loc
    : Math.max(declaration?.loc ?? -1, 'loc' in anchor.bare ? anchor.bare.loc : -1);
  return (loc !== undefined && loc >= 0 && unit.fileOf(loc)?.path) || unit.path;
}

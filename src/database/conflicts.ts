/** The rules between top-level headers. Each is checked against those that were accepted before it. */
import { type Diagnostic, note, type Span, startOfFile } from '../c';
import { type RuleId, violation } from '../scl';
import type { Database } from './database';
import { type Capture, type Fact, type FactRun, factsIn, type InterfaceList, type Meta, type Qualifier } from './meta';
import { nameOf } from './structures';

/** An interface, as far as its identity goes. */
export interface Claim {
  list: InterfaceList;
  name: string;
  /** Its SUID or trace point id; 0 if it has none yet. */
  number: number;
  /** Absent if it comes from an input database. */
  span?: Span;
}

export const numberOf = (item: Meta[InterfaceList][number]): number =>
  'id' in item ? item.id : 'suid' in item ? item.suid : 0;

export function claimOf(meta: Meta, { list, index, span }: Capture): Claim {
  const item = meta[list][index];
  return { list, name: item.name, number: numberOf(item), span };
}

/** Trace points have names and numbers of their own. */
export function nameKey({ list, name }: Pick<Claim, 'list' | 'name'>): string {
  return list === 'tracePoints' ? `trace ${name}` : name;
}

const numberKey = ({ list, number }: Claim): string => nameKey({ list, name: String(number) });

const settingKey = ({ address, property }: Qualifier): string => `${property} ${address}`;

const CAPTURED_TWICE: Record<InterfaceList, RuleId> = {
  functions: 'FUNC-2',
  messages: 'MSG-3',
  tracePoints: 'TP-2',
  testUnits: 'TEST-2',
  variables: 'VAR-2',
};

const FOLLOWING = ['direction', 'sized', 'string', 'callees'];

function spanOf({ name, file, start, line, column }: Fact): Span {
  const { length } = name.replace(/^.*[ :]/, '');
  return { file, start, end: start + length, line, column, endLine: line, endColumn: column + length };
}

const capturesAnything = ({ captures, objects }: Meta): boolean => captures.length + objects.length > 0;

export class Agreement {
  readonly diagnostics: Diagnostic[] = [];
  private target?: { settings: Database['target']['settings']; from: string };
  private readonly names = new Map<string, Claim>();
  private readonly numbers = new Map<string, Claim>();
  private readonly settings = new Map<string, Qualifier>();
  private readonly values = new Map<string, { fact: Fact; header: string }>();
  /** For each name, the different structures that it has. */
  private readonly structures = new Map<string, { digest: string; fact?: Fact; header: string; matters: boolean }[]>();
  /** Headers that share a parse bring the same runs. These would raise nothing and add nothing. */
  private readonly settledValues = new Set<FactRun>();
  /** The same, from a header that matters no more than this says. */
  private readonly settledStructures = new Map<FactRun, number>();

  /** What an input database holds comes first. */
  start(base: Database, claims: Claim[], digests: Map<string, string>): void {
    const header = 'the input database';
    this.target = { settings: base.target.settings, from: header };
    for (const claim of claims) this.register(claim);
    for (const [name, digest] of digests) this.structures.set(name, [{ digest, header, matters: true }]);
  }

  /** False if the header has a conflict that keeps it out. */
  admit(meta: Meta): boolean {
    const claims = meta.captures.map((capture) => claimOf(meta, capture));
    const matters = capturesAnything(meta);
    const valueRuns = meta.values.filter((run) => !this.settledValues.has(run));
    const structureRuns = meta.structures.filter((run) => (this.settledStructures.get(run) ?? -1) < Number(matters));
    const [values, structures] = [factsIn(valueRuns), factsIn(structureRuns)];
    const otherTarget = this.checkTarget(meta);
    const found = otherTarget
      ? [otherTarget]
      : [
          ...claims.flatMap((claim) => this.checkClaim(claim) ?? []),
          ...this.checkStructures(structures, meta),
          ...meta.qualifiers.flatMap((each) => this.checkQualifier(each) ?? []),
          ...values.map((fact) => this.checkValue(fact, meta)).filter((each) => each !== undefined),
        ];
    for (const each of found) this.diagnostics.push(each);
    if (found.some(({ severity }) => severity === 'error')) return false;

    const { header } = meta;
    this.target ??= { settings: meta.target.settings, from: `'${header}'` };
    for (const claim of claims) this.register(claim);
    for (const each of meta.qualifiers) this.settings.set(settingKey(each), each);
    for (const fact of values) if (!this.values.has(fact.name)) this.values.set(fact.name, { fact, header });
    for (const run of valueRuns)
      if (run.names.every((name, i) => this.values.get(name)?.fact.value === run.values[i]))
        this.settledValues.add(run);
    for (const fact of structures) {
      const known = this.structures.get(fact.name) ?? [];
      if (known.some((each) => each.digest === fact.value && each.matters >= matters)) continue;
      this.structures.set(fact.name, [...known, { digest: fact.value, fact, header: `'${header}'`, matters }]);
      if (known.some(({ digest }) => digest !== fact.value)) this.settledStructures.clear();
    }
    for (const run of structureRuns)
      if (run.names.every((name, i) => this.structures.get(name)?.every(({ digest }) => digest === run.values[i])))
        this.settledStructures.set(run, Number(matters));
    return true;
  }

  private register(claim: Claim): void {
    this.names.set(nameKey(claim), claim);
    if (claim.number !== 0) this.numbers.set(numberKey(claim), claim);
  }

  private checkTarget({ target, header }: Meta): Diagnostic | undefined {
    const standard = this.target;
    const differing = Object.keys(target.settings).find(
      (name) => standard && standard.settings[name] !== target.settings[name],
    );
    if (!standard || !differing) return undefined;
    const difference = `${differing} is ${target.settings[differing]} here, but ${standard.settings[differing]} in ${standard.from}`;
    return violation('HDR-2', startOfFile(header), `This header was compiled for another target: ${difference}.`);
  }

  private checkClaim(claim: Claim): Diagnostic | undefined {
    const { name, list, number, span = startOfFile('') } = claim;
    const fail = (code: RuleId, message: string, other: Claim) => {
      const notes = other.span ? [note(other.span, `'${other.name}' is captured here.`)] : [];
      return violation(code, span, other.span ? message : message.replace(/\.$/, ', in the input database.'), {
        notes,
      });
    };
    const namesake = this.names.get(nameKey(claim));
    const isSamePragma = namesake?.span?.file === span.file && namesake.span.start === span.start;
    if (namesake && !isSamePragma) {
      return fail(
        CAPTURED_TWICE[list === 'functions' ? namesake.list : list],
        `'${name}' is captured twice.`,
        namesake,
      );
    }
    const holder = this.numbers.get(numberKey(claim));
    if (!holder || holder.name === name) return undefined;
    if (list === 'tracePoints')
      return fail('TP-2', `Trace point ${number} is declared already, as '${holder.name}'.`, holder);
    return fail('FUNC-4', `SUID ${number} belongs to '${holder.name}'.`, holder);
  }

  /** A header that captures nothing adds nothing to the database, so its types cannot harm it: that is a warning. */
  private checkStructures(structures: Fact[], meta: Meta): Diagnostic[] {
    const used = new Set(meta.types.map(nameOf));
    const reported = new Set<string>();
    return structures.flatMap((fact) => {
      const rivals = this.structures.get(fact.name)?.filter(({ digest }) => digest !== fact.value) ?? [];
      const rival = rivals.find(({ matters }) => matters) ?? rivals[0];
      const place = `${fact.file} ${fact.line}`;
      if (!rival || reported.has(place)) return [];
      reported.add(place);
      const notes = rival.fact ? [note(spanOf(rival.fact), 'The other definition is here.')] : [];
      const message = `'${fact.name}' has one structure in '${meta.header}' and another in ${rival.header}.`;
      const diagnostic = violation('HDR-3', spanOf(fact), message, { notes });
      const harmless = !used.has(fact.name) && !rival.matters && !capturesAnything(meta);
      return harmless ? { ...diagnostic, severity: 'warning' as const } : diagnostic;
    });
  }

  private checkQualifier(own: Qualifier): Diagnostic | undefined {
    const { property, fingerprint } = own;
    const same = this.settings.get(settingKey(own));
    const opposites = property === 'opaque' ? FOLLOWING : FOLLOWING.includes(property) ? ['opaque'] : [];
    const rival =
      same && same.fingerprint !== fingerprint && property !== 'activation'
        ? same
        : opposites.map((each) => this.settings.get(settingKey({ ...own, property: each }))).find(Boolean);
    if (!rival) return undefined;
    const notes = [note(rival.span, 'The other pragma is here.')];
    return violation('HDR-3', own.span, `Another top-level header qualifies '${own.specifier}' differently.`, {
      notes,
    });
  }

  private checkValue(fact: Fact, { header }: Meta): Diagnostic | undefined {
    const first = this.values.get(fact.name);
    if (!first || first.fact.value === fact.value) return undefined;
    const message = `'${fact.name}' is ${fact.value} in '${header}', but ${first.fact.value} in '${first.header}'.`;
    return violation('HDR-4', spanOf(fact), message, {
      notes: [note(spanOf(first.fact), 'The other value is given here.')],
    });
  }
}

/** HDR-5. `users` has, for each interface's root, the header that it was taken from. */
export function unseenPragmas(metas: readonly Meta[], users: ReadonlyMap<string, Meta>): Diagnostic[] {
  const identity = (each: Qualifier) => `${settingKey(each)} ${each.fingerprint}`;
  const seenBy = new Map(metas.map((meta) => [meta, new Set(meta.qualifiers.map(identity))]));
  const senders = new Map<string, Meta[]>();
  for (const meta of metas) {
    for (const key of meta.sentTypes)
      senders
        .set(key, senders.get(key) ?? [])
        .get(key)
        ?.push(meta);
  }
  const distinct = new Map(
    metas.flatMap(({ qualifiers }) => qualifiers.map((each) => [identity(each), each] as const)),
  );
  return [...distinct].flatMap(([key, { root, onType, specifier, span }]) => {
    const affected = onType ? (senders.get(root) ?? []) : [users.get(root) ?? []].flat();
    const blind = affected.find((meta) => !seenBy.get(meta)?.has(key));
    if (!blind) return [];
    const message = `The interfaces of '${blind.header}' use '${specifier}', but do not get this pragma. Move it to a header that '${blind.header}' includes.`;
    return violation('HDR-5', span, message);
  });
}

/** A history of calls as a pytest file that repeats them, and asserts what they gave. */
import type { Catalog, Entry } from '../host/core/catalog';
import { CallError, causeOf, Refusal } from '../host/core/errors';
import { type Answer, AT, type Input, type Inputs, type Json, type Result, type Values } from '../host/core/json';
import type { PointerNode } from '../scl/language/payload';
import { Assertions, type Keeper } from './assertions';
import { answerOf, callOf, outputsOf } from './calls';
import { isAddress, literalOf, plainLiteral } from './literals';
import { commentOf, stringLiteral } from './text';

export interface CallStep {
  kind: 'call';
  entry: Entry;
  args: Inputs;
  /** With neither, it has not ended. */
  result?: Result;
  error?: unknown;
  /** What the host answered to the target's calls meanwhile. */
  answers: { entry: Entry; answer: Answer; afterOriginal?: boolean }[];
  bypassOverride?: boolean;
}

/** Each has the catalog of its time, since the headers may be edited between two. */
export type Step = { catalog: Catalog } & (
  | CallStep
  | { kind: 'fetch'; entry: Entry; field: string; value: Json }
  | { kind: 'create'; name: string; type: string }
  | { kind: 'read'; name: string; pointer: PointerNode; value: Json }
  | { kind: 'write'; name: string; pointer: PointerNode; value: Input }
  | { kind: 'release'; name: string }
  | { kind: 'releaseAll' }
);

/** Something that a step gave. It gets a name, and its line, once a later step needs it. */
interface Kept {
  expression: string;
  label: string;
  variable?: string;
}

const MODULES = ['contextlib', 'math', 'pytest'];

const indented = (lines: string[]): string[] => lines.map((line) => line && `    ${line}`);
const addressKey = (text: string): string => (isAddress(text) ? `${BigInt(text)}` : text);

class TestWriter implements Keeper {
  private readonly used = new Set<string>();
  private readonly kept = new Map<string, Kept>();
  private readonly counts = new Map<string, number>();
  private readonly paragraphs: { lines: string[]; kept: Kept[] }[] = [];
  /** Of the step that is being written. */
  private fresh: Kept[] = [];
  private remarks = new Set<string>();

  use(name: string): string {
    this.used.add(name);
    return name;
  }

  keep(text: string, expression: string): void {
    const kept = { expression, label: /^@([A-Za-z]\w*)/.exec(text)?.[1] ?? 'handle' };
    this.kept.set(addressKey(text), kept);
    this.fresh.push(kept);
  }

  handle(text: string): string | undefined {
    const variable = this.variableFor(addressKey(text));
    if (!variable && isAddress(text))
      this.remarks.add(`No earlier call gave ${text}, so it may differ in another run.`);
    return variable;
  }

  place(text: string): string | undefined {
    const [, name = text, rest] = /^([^.[+]+)(.*)$/s.exec(text) ?? [];
    const whole = this.variableFor(AT + text);
    const object = whole ?? this.variableFor(AT + name);
    return whole ?? (object && `${this.use('Reference')}(${object}.name + ${stringLiteral(rest)})`);
  }

  add(step: Step): void {
    [this.fresh, this.remarks] = [[], new Set()];
    const lines = this.linesOf(step);
    this.paragraphs.push({ lines: [...[...this.remarks].map(commentOf), ...lines], kept: this.fresh });
  }

  text(): string {
    const body = this.paragraphs.flatMap(({ lines, kept }, index) => [
      ...(index > 0 ? [''] : []),
      ...lines,
      ...kept.flatMap(({ variable, expression }) => (variable ? `${variable} = ${expression}` : [])),
    ]);
    const names = [...this.used].filter((name) => !MODULES.includes(name)).sort();
    const imports = [
      ...MODULES.filter((name) => this.used.has(name)).map((name) => `import ${name}`),
      ...(names.length > 0 ? [`from scl_studio import ${names.join(', ')}`] : []),
    ];
    return [
      '# flake8: noqa: E306, E501',
      '"""Calls that were made in SCL Studio. The target must start as it did then."""',
      '',
      ...(imports.length > 0 ? [...imports, ''] : []),
      '',
      'def test_history(target):',
      ...indented(body.every((line) => /^(?:#|$)/.test(line)) ? [...body, 'pass'] : body),
      '',
    ].join('\n');
  }

  private variableFor(key: string): string | undefined {
    const kept = this.kept.get(key);
    if (kept && !kept.variable) {
      const count = (this.counts.get(kept.label) ?? 0) + 1;
      this.counts.set(kept.label, count);
      kept.variable = `${kept.label}_${count}`;
    }
    return kept?.variable;
  }

  private linesOf(step: Step): string[] {
    const { catalog } = step;
    const assertions = new Assertions(catalog, this);
    if (step.kind === 'call') return this.call(catalog, step, assertions);
    if (step.kind === 'releaseAll') return ['target.objects.release_all()'];
    if (step.kind === 'fetch') {
      const parameter = step.entry.parameters.find(({ name }) => name === step.field);
      if (!parameter) return [commentOf(`${step.field} was read again, and Python fetches only a whole parameter.`)];
      const fetch = `target.fetch(${stringLiteral(step.entry.name)}, ${stringLiteral(step.field)})`;
      return this.checked(fetch, assertions.of(parameter.node, step.value, 'got'));
    }
    const name = this.place(step.name) ?? stringLiteral(step.name);
    const release = `target.objects.release(${name})`;
    switch (step.kind) {
      case 'create':
        return [
          `with ${this.use('contextlib')}.suppress(${this.use('Error')}):  # an earlier run may have left it`,
          ...indented([release]),
          `target.objects.create(${name}, ${stringLiteral(step.type)})`,
        ];
      case 'read': {
        const { element, sized } = step.pointer;
        const lines = sized ? assertions.ofRun(element, step.value, 'got') : assertions.of(element, step.value, 'got');
        return this.checked(`target.objects.read(${name})`, lines);
      }
      case 'write': {
        const { pointer, value } = step;
        const one = (each: Input): string => literalOf(catalog, pointer.element, each, this);
        const run = (): string => (Array.isArray(value) ? `[${value.map(one).join(', ')}]` : plainLiteral(value));
        return [`target.objects.write(${name}, ${pointer.sized ? run() : one(value)})`];
      }
      default:
        return [release];
    }
  }

  /** `assertions` are about `got`. */
  private checked(expression: string, assertions: string[]): string[] {
    if (assertions.length === 0 && !this.fresh.some((kept) => kept.expression.startsWith('got'))) return [expression];
    const isShort = assertions.length === 1 && this.fresh.length === 0 && assertions[0].startsWith('assert got ');
    return isShort
      ? [`assert ${expression}${assertions[0].slice('assert got'.length)}`]
      : [`got = ${expression}`, ...assertions];
  }

  private call(catalog: Catalog, step: CallStep, assertions: Assertions): string[] {
    const { entry, result, error } = step;
    if (step.bypassOverride) this.remarks.add('This passed over an override, which Python cannot do.');
    const call = callOf(catalog, entry, step.args, this);
    const isFailure = error instanceof Refusal || (error instanceof CallError && error.code !== 'CANCELLED');
    if (!result && !isFailure) return [commentOf(`This did not end: ${call}`)];

    const [setUp, fakes] = this.fakes(catalog, step);
    const around = (managers: string[], lines: string[]): string[] =>
      managers.length > 0 ? [...setUp, `with ${managers.join(', ')}:`, ...indented(lines)] : lines;
    if (result) return around(fakes, this.checked(call, this.results(catalog, entry, result, assertions)));
    const raises = (kind: string): string => `${this.use('pytest')}.raises(${this.use(kind)}) as failed`;
    const [kind, part, value] =
      error instanceof Refusal ? ['Refusal', 'field', error.field] : ['CallError', 'code', (error as CallError).code];
    this.remarks.add(causeOf(error));
    return [...around([...fakes, raises(kind)], [call]), `assert failed.value.${part} == ${stringLiteral(value)}`];
  }

  /** The statements that list the answers, and the fakes that give them in turn. */
  private fakes(catalog: Catalog, { answers }: CallStep): [string[], string[]] {
    const fakes = [...Map.groupBy(answers, ({ entry }) => entry.name)].map(([name, given], index) => {
      const variable = `answers${index > 0 ? index + 1 : ''}`;
      const listed = given.map(({ entry, answer }) => answerOf(catalog, entry, answer, this));
      const fake = `target.fake(${stringLiteral(name)}, lambda *_: next(${variable}))`;
      if (!given.some(({ afterOriginal }) => afterOriginal))
        return { fake, lines: [`${variable} = iter([${listed.join(', ')}])`] };
      const turns = given.flatMap(({ afterOriginal }, turn) => [
        ...(afterOriginal ? [`${this.use('original')}()`] : []),
        `yield ${listed[turn]}`,
      ]);
      return { fake, lines: [`def give_${variable}():`, ...indented(turns), `${variable} = give_${variable}()`] };
    });
    return [fakes.flatMap(({ lines }) => lines), fakes.map(({ fake }) => fake)];
  }

  private results(catalog: Catalog, entry: Entry, result: Result, assertions: Assertions): string[] {
    const outputs = outputsOf(catalog, entry);
    for (const [field, place] of Object.entries(result.objects ?? {})) {
      const key = AT + (place as Values)[AT];
      if (key.includes('#') && !this.kept.has(key))
        this.keep(key, `${outputs.size > 0 ? 'got.objects' : 'target.objects.last'}[${stringLiteral(field)}]`);
    }
    return [
      ...(entry.returns === undefined
        ? []
        : assertions.of(entry.returns, result.return, outputs.size > 0 ? 'got.value' : 'got')),
      ...entry.parameters.flatMap(({ name, node }) =>
        Object.hasOwn(result.out, name) ? assertions.of(node, result.out[name], `got.${outputs.get(name)}`) : [],
      ),
    ];
  }
}

export function pytestOf(steps: readonly Step[]): string {
  const writer = new TestWriter();
  for (const step of steps) writer.add(step);
  return writer.text();
}

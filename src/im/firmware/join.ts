/**
 * Joins the runtime's files into one header and one source. Each function and object is kept only if a name leads to it
 * from the IM, so no table says what a feature needs, and a linker that collects no sections gets nothing unused.
 */
import { baseName } from '../../c/source/file-system';
import { runtimeSources } from '../../runtime/sources';
import { decideConditionals, type Known } from './conditionals';
import { type Definition, definitionsOf, remainsOf, tokensOf, withOwnNames, withoutComments } from './definitions';

export interface Part {
  /** Under src/runtime. */
  path: string;
  definitions: Definition[];
}

export interface Joined {
  header: string;
  source: string;
  /** What the IM itself leads to: all that stays once unused sections are collected. */
  linked: Part[];
}

const INCLUDE = /^#include "(.+)"\n/gm;
const MACRO = /^#define (\w+)((?:.*\\\n)*.*)/gm;
/** A program may call what these declare. */
const PROGRAMS_HEADERS = ['sr.h'];
const PORTS_OFFER = ['srUseClock', 'palUseStream'];
const TESTS_HEADERS = ['srtest.h', 'srchecks.h', 'srtext.h'];

const isPublic = (path: string): boolean => path.startsWith('include/');
const textOf = ({ definitions }: Part): string => definitions.map(({ text }) => text).join('');

/** A host program keeps some objects once for each device. Here they go by their plain names, as all others do. */
const forOneDevice = (text: string): string =>
  text
    .replace(/^#define (?:(\w+) SR_HERE\(\1\)|SR_(?:EACH|HERE)\(.*)\n/gm, '')
    .replace(/^\/\*.*\bSR_EACH\(.*\*\/\n/gm, '')
    .replace(/\bSR_(?:EACH|HERE)\((\w+)\)/g, '$1');

export class Runtime {
  private readonly headers = new Map<string, { path: string; text: string }>();
  private readonly parts: Part[] = [];
  /** The names that each definition or macro mentions. */
  private readonly mentions = new Map<string, string[]>();

  /** `ports` come last, so that no macro of a vendor's can reach the rest. */
  constructor(ports: string[], known: Known) {
    const sources = runtimeSources();
    const portable = [...sources.keys()].filter((path) => !path.startsWith('ports/'));
    for (const path of [...portable, ...ports]) {
      const text = forOneDevice(decideConditionals(sources.get(path) ?? '', known));
      if (path.endsWith('.h')) {
        this.headers.set(baseName(path), { path, text });
        this.noteMacros(text);
        continue;
      }
      const own = withOwnNames(
        text,
        `sr_${baseName(path)
          .replace(/\.\w+$/, '')
          .replaceAll('-', '_')}_`,
      );
      const definitions = definitionsOf(own);
      this.parts.push({ path, definitions });
      this.noteMacros(own);
      for (const { text, names } of definitions) for (const name of names) this.note(name, text);
    }
  }

  has(header: string): boolean {
    return this.headers.has(header);
  }

  /** `users` is the generated code, which includes `headers`. `tests`: the program may use the macros of srtest.h. */
  join(users: string, headers: string[], tests: boolean): Joined {
    const roots = tokensOf(users);
    const linked = this.reachedFrom(roots);
    const isTraced = linked.some(({ definitions }) => definitions.some(({ names }) => names.includes('srServeTrace')));
    const forTests = tests || isTraced ? TESTS_HEADERS : [];
    const declaredIn = (names: string[]) => names.flatMap((name) => tokensOf(this.headers.get(name)?.text ?? ''));
    const inLinkedFiles = new Set(
      this.parts
        .filter((part) => linked.some(({ path }) => path === part.path))
        .flatMap(({ definitions }) => definitions.flatMap(({ names }) => names)),
    );
    const offered = [...declaredIn(PROGRAMS_HEADERS), ...PORTS_OFFER].filter((name) => inLinkedFiles.has(name));
    const kept = this.reachedFrom([...roots, ...offered, ...declaredIn(forTests)]);

    const seen = new Set<string>();
    const header = [...headers, ...forTests].map((name) => this.inlined(`#include "${name}"\n`, seen));
    const inner: string[] = [];
    const sources = kept.map((part) => {
      const text = textOf(part).replace(INCLUDE, (line, name: string) => {
        const path = this.headers.get(name)?.path;
        if (!path) return line;
        inner.push(this.inlined(line, seen, header));
        return '';
      });
      const macros = new Set([...text.matchAll(MACRO)].map(([, name]) => name).filter((name) => name[0] !== '_'));
      return `/* ---- ${part.path} ---- */\n${text}\n${[...macros].map((name) => `#undef ${name}\n`).join('')}`;
    });
    return { header: header.join('\n'), source: [...inner, ...sources].join('\n'), linked };
  }

  /** With the runtime's headers in place of the lines that name them, each once. Public ones go to `apart`, if given. */
  private inlined(text: string, seen: Set<string>, apart?: string[]): string {
    return text.replace(INCLUDE, (line, name: string) => {
      const header = this.headers.get(name);
      if (!header) return line;
      if (seen.has(name)) return '';
      seen.add(name);
      if (!apart || !isPublic(header.path)) return this.inlined(header.text, seen, apart);
      apart.push(this.inlined(header.text, seen));
      return '';
    });
  }

  private reachedFrom(roots: string[]): Part[] {
    const reached = new Set(roots);
    for (const name of reached) for (const other of this.mentions.get(name) ?? []) reached.add(other);
    const isReached = ({ names }: Definition): boolean => names.some((name) => reached.has(name));
    return this.parts
      .filter(({ definitions }) => definitions.some(isReached))
      .map(({ path, definitions }) => ({
        path,
        definitions: definitions.map((each) =>
          each.names.length === 0 || isReached(each) ? each : { text: remainsOf(each), names: [] },
        ),
      }));
  }

  private noteMacros(text: string): void {
    for (const [, name, body] of withoutComments(text).matchAll(MACRO)) this.note(name, body);
  }

  private note(name: string, text: string): void {
    this.mentions.set(name, [...(this.mentions.get(name) ?? []), ...new Set(tokensOf(text))]);
  }
}

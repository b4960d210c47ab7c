/** `#include`, and the opening of every file. */
import type { Fix } from '../diagnostics/diagnostic';
import { badDirective, includeSpelling, missingInclude, unreadableFile } from '../diagnostics/messages';
import { isBuiltInPath, isStandardHeader } from '../headers/built-in';
import { directoryOf } from '../source/file-system';
import { LIMITS } from '../source/limits';
import type { SourceFile } from '../source/source-file';
import type { Span } from '../source/span';
import { conditionsHere } from './conditionals';
import type { IncludeEvent, Preprocessor } from './preprocessor';
import type { Found } from './search';
import { spellTokens, type Token } from './token';
import type { FileEntry } from './trail';

interface HeaderName {
  name: string;
  angled: boolean;
}

function headerName({ expander }: Preprocessor, tokens: readonly Token[]): HeaderName | undefined {
  const written = spellTokens(tokens);
  const match = /^(?:"([^"]+)"|<([^>]+)>)/.exec(
    /^["<]/.test(written) ? written : spellTokens(expander.expandAll(tokens)),
  );
  return match ? { name: (match[1] ?? match[2]).trim(), angled: match[1] === undefined } : undefined;
}

function find(preprocessor: Preprocessor, { name, angled }: HeaderName, next: boolean): Found | undefined {
  const { search, reader, target } = preprocessor;
  if (next) return search.find({ name, local: [], from: reader.top.directoryIndex + 1 });
  // Microsoft's compiler also looks beside each file further out in the include chain.
  const includers = angled ? [] : target.dialect === 'microsoft' ? reader.stack.toReversed() : [reader.top];
  const local = [...new Set(includers.map((open) => directoryOf(open.file.source.path)))];
  return search.find({ name, local, from: 0 });
}

export function hasInclude(preprocessor: Preprocessor, operand: Token[], next: boolean): boolean {
  const header = headerName(preprocessor, operand);
  return header !== undefined && find(preprocessor, header, next) !== undefined;
}

/** Why a file cannot be compiled, if it cannot. */
export function refusal({ path, tooLarge, decoded }: SourceFile): string | undefined {
  if (tooLarge) return `'${path}' is over the file size limit of ${LIMITS.fileBytes / 2 ** 20} MiB.`;
  return decoded.binary ? `'${path}' is a binary file, not a header.` : undefined;
}

type Origin = Pick<FileEntry, 'directory' | 'directoryIndex' | 'system' | 'root'>;

/** The unit's entry for a file; made from `origin` when the file is first met. */
export function entryFor(preprocessor: Preprocessor, source: SourceFile, origin: Origin): FileEntry {
  const { entries, sources, reader } = preprocessor;
  let entry = entries.get(source.path);
  if (entry) return entry;
  const real = (!isBuiltInPath(source.path) && sources.files.realPath?.(source.path)) || source.path;
  entry = entries.get(real);
  if (!entry) {
    const { files } = reader.trail;
    entry = { index: files.length, source, ...origin, includedBy: [], guard: undefined, pragmaOnce: false };
    files.push(entry);
  }
  entries.set(source.path, entry).set(real, entry);
  return entry;
}

function originOf({ search }: Preprocessor, by: FileEntry, found: Found, angled: boolean): Origin {
  if (found.directory < 0) {
    const { directory, directoryIndex, source } = by;
    const system = isBuiltInPath(source.path) || (search.directories[directoryIndex]?.system ?? false);
    return { directory, directoryIndex, system, root: false };
  }
  const { path, system } = search.directories[found.directory];
  // A project's own "time.h" or "trace.h" is no system header.
  const standard = isStandardHeader(found.spelling) && (angled || found.spelling.startsWith('std'));
  return { directory: path, directoryIndex: found.directory, system: system || standard, root: false };
}

/** Gives the entry of the file that is included. */
export function recordInclude(
  preprocessor: Preprocessor,
  by: FileEntry,
  source: SourceFile,
  { line, found }: Pick<IncludeEvent, 'line' | 'found'>,
): FileEntry {
  const entry = entryFor(preprocessor, source, originOf(preprocessor, by, found, line.angled));
  if (entry.includedBy.length < LIMITS.inclusions) entry.includedBy.push(line);
  return entry;
}

function respell(span: Span, { angled }: HeaderName, actual: string): Fix {
  const text = angled ? `<${actual}>` : `"${actual}"`;
  const edit = { file: span.file, start: span.start, end: span.end, text };
  return { title: `Write ${text}`, change: { kind: 'edit', edits: [edit] } };
}

export function include(preprocessor: Preprocessor, directive: string, hash: number, end: number): void {
  const { reader, problems, sources } = preprocessor;
  const tokens = reader.tokens(hash + 2, end);
  const header = headerName(preprocessor, tokens);
  const at = { loc: Math.min(hash + 2, end - 1) + reader.shift };
  if (!header) {
    if (!problems.incomplete) problems.report(badDirective, at, `#${directive} needs a "name" or a <name>.`);
    problems.incomplete = true;
    return;
  }
  const found = find(preprocessor, header, directive === 'include_next');
  const source = found && sources.get(found.path);
  if (!found || !source) {
    const conditions = conditionsHere(preprocessor);
    if (!preprocessor.missing.has(header.name)) {
      problems.reportLater(missingInclude, at, (spanOf) => ({ ...header, conditions: conditions(spanOf) }));
    }
    preprocessor.missing.add(header.name);
    problems.incomplete = true;
    return;
  }
  if (found.spelling !== header.name && !found.moved) {
    const literal = spellTokens(tokens).slice(1, -1) === header.name;
    problems.reportLater(includeSpelling, at, (spanOf) => ({
      written: header.name,
      actual: found.spelling,
      fixes: literal ? [respell(spanOf(at.loc), header, found.spelling)] : [],
    }));
  }
  const { name, angled } = header;
  const by = reader.top.file;
  const line = { file: by.source.path, loc: at.loc, name, angled, spelling: found.spelling, start: found.start };
  const entry = recordInclude(preprocessor, by, source, { line, found });
  const { guard, pragmaOnce } = entry;
  preprocessor.watcher?.included({ by, entry, line, found, guard, pragmaOnce });
  const refused = refusal(source);
  if (refused) {
    problems.report(unreadableFile, at, refused);
    problems.incomplete = true;
  } else if (!preprocessor.isSpent(entry)) {
    entry.pragmaOnce ||= directive === 'import';
    preprocessor.enter(entry, at.loc, found.directory < 0 ? reader.top.directoryIndex : found.directory);
  }
}

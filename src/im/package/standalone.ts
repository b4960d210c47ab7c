/** The header for a host whose compiler cannot read the user's headers: just what the interfaces use. */
import { type Database, type HostMacro, VALUE_CONFLICT } from '../../database/database';
import { conditional, inNamespaceOf, joinParagraphs, type Lines, lastName, paragraphs } from '../c/code';
import { Definitions } from '../c/definitions';
import { CTypes, spellingMacros } from '../c/types';
import { type ImOptions, modeOf } from '../options';
import { banner, type FileNames, guarded, withCLinkage } from '../source/conventions';
import { defineMacro } from '../source/objects';
import { isOfCLibrary, ON_EVERY_PC, pcHeader } from './c-library';
import { declareFunctions } from './headers';

export function standaloneHeader(database: Database, options: ImOptions, files: FileNames): Lines {
  const types = new CTypes(database.types, new Set(), (hint) => `${options.name}Type${hint}`);
  const includes = new Set(['stddef.h', 'stdint.h']);
  /** The PC's headers may bring a different `pthread_t` or `fd_set` along. */
  const renamed = new Set<string>();
  const isGiven = (id: number): boolean => {
    const type = types.at(id);
    const header = pcHeader(type, types.bare(id));
    if (header) includes.add(header);
    else if (type.kind === 'typedef' && isOfCLibrary(type)) renamed.add(type.name);
    return header !== undefined;
  };
  const definitions = new Definitions(types, isGiven, (name) => name);
  for (const [id, type] of database.types.entries()) {
    const hasName = type.kind === 'typedef' || type.kind === 'enum' || ('tag' in type && type.tag !== undefined);
    if (hasName && type.origin.scope !== 'system') definitions.need(id);
  }
  for (const { type } of [...database.nodes, ...database.functions, ...database.objects]) {
    if (types.isNameable(type)) definitions.need(type);
  }

  const functions = database.functions.filter(
    (entry) => entry.callee.kind !== 'callback' && modeOf(entry, options) !== '',
  );
  const objects = database.objects.flatMap(({ name, type, macro }) =>
    macro ? [] : inNamespaceOf(name, [`extern ${types.declare(type, lastName(name))};`]),
  );
  const declarations = joinParagraphs([
    ...definitions.groups,
    database.language === 'c' ? withCLinkage(objects) : objects,
    declareFunctions(types, functions, ({ name }) => name),
  ]);
  if (declarations.some((line) => line.includes('SR_BOOL'))) includes.add('stdbool.h');
  // Last, since a macro may be spelled like something above.
  const published = new Set(database.objects.map(({ name }) => name));
  const constants = database.constants.filter(
    ({ text, origin }) => text !== VALUE_CONFLICT && !(origin.scope === 'system' && ON_EVERY_PC.test(origin.header)),
  );
  const taken = new Set([...database.shadowingMacros, ...database.constants.map(({ name }) => name)]);
  const define = (macros: HostMacro[]): Lines =>
    macros
      .filter(({ name }) => !published.has(name))
      .flatMap(({ name, parameters, text }) => [
        `#ifndef ${name}`,
        `#define ${name}${parameters ? `(${parameters.join(', ')})` : ''} ${text}`,
        '#endif',
      ]);
  const forTests = define(database.hostMacros?.filter(({ name }) => !taken.has(name)) ?? []);
  // Only the IM's source needs private names, and the headers that a program includes next use them too.
  const releases = [...renamed].filter((name) => name.startsWith('_')).map((name) => `#undef ${name}`);

  return paragraphs(
    banner(database, 'The interfaces, for `make host STANDALONE=1`'),
    guarded(
      files.standalone,
      paragraphs(
        [...includes].map((header) => `#include <${header}>`),
        [...renamed].flatMap((name) => [`#undef ${name}`, `#define ${name} ${options.name}Target_${name}`]),
        spellingMacros(declarations),
        declarations,
        releases.length > 0 ? conditional('!defined(SR_IM_H)', releases) : [],
        database.objects.flatMap((object) => defineMacro(types, object)),
        define(constants),
        conditional('!defined(SR_IM_H)', forTests),
      ),
    ),
  );
}

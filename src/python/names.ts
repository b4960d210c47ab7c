/** C's names as the package spells them. The lists are read from its source, so the two cannot drift apart. */
import source from './scl_studio/names.py?raw';

const listed = (name: string): string[] =>
  new RegExp(`^${name} = """([^"]*)`, 'm').exec(source)?.[1].split(/\s+/) ?? [];

const KEYWORDS = listed('KEYWORDS');
export const [OF_TARGET, OF_RESULT, OF_ENUM] = ['OF_TARGET', 'OF_RESULT', 'OF_ENUM'].map(listed);

/** As `spellings` there: by C's name. */
export function spellings(names: Iterable<string>, taken: readonly string[] = []): Map<string, string> {
  const all = new Set(names);
  const used = new Set([...KEYWORDS, ...taken]);
  return new Map(
    [...all].map((name) => {
      let word = name.replace(/::|[^A-Za-z0-9_]/gu, '_');
      if (/^(?:_.*_|_scl_.*)$/.test(word)) word = `c${word}`;
      while (used.has(word) || (word !== name && all.has(word))) word += '_';
      used.add(word);
      return [name, word];
    }),
  );
}

/** Works out where paths from elsewhere (another release, a build machine) lie in a workspace. */
import { baseName } from '../../c/source/file-system';
import { below, groupByName, inFolder } from './paths';

const MOST_SAMPLES = 400;
const MOST_NAMESAKES = 40;

/** The folder `from` outside is the folder `to` inside. */
export interface Alignment {
  from: string;
  to: string;
}

/** What is left of two paths when the end that they share is taken off, and how many names that end has. */
export function stripCommonEnd(outside: string, inside: string): Alignment & { shared: number } {
  const [from, to] = [outside.split('/'), inside.split('/')];
  let shared = 0;
  for (; to.length > 0 && from.at(-1)?.toLowerCase() === to.at(-1)?.toLowerCase(); shared++) {
    from.pop();
    to.pop();
  }
  return { from: from.join('/'), to: to.join('/'), shared };
}

export function aligned({ from, to }: Alignment, path: string): string | undefined {
  const rest = below(from, path);
  return rest === undefined ? undefined : inFolder(to, rest.replace(/^\//, ''));
}

/** Each pair of paths with the same last name votes for the alignment that would make them one. */
export function bestAlignment(outside: readonly string[], inside: Iterable<string>): Alignment | undefined {
  const byName = groupByName(inside);
  const known = outside.filter((path) => byName.has(baseName(path).toLowerCase()));
  const votes = new Map<string, Alignment & { votes: number; shared: number }>();
  for (let at = 0; at < known.length; at += Math.ceil(known.length / MOST_SAMPLES)) {
    for (const namesake of byName.get(baseName(known[at]).toLowerCase())?.slice(0, MOST_NAMESAKES) ?? []) {
      const { from, to, shared } = stripCommonEnd(known[at], namesake);
      const vote = votes.get(`${from}\n${to}`) ?? { from, to, votes: 0, shared: 0 };
      votes.set(`${from}\n${to}`, { from, to, votes: vote.votes + 1, shared: vote.shared + shared });
    }
  }
  const [best] = [...votes.values()].sort((a, b) => b.votes - a.votes || b.shared - a.shared);
  return best && { from: best.from, to: best.to };
}

/** Which headers can be bound together. It is all of binding that can go wrong. */
import type { Diagnostic } from '../c';
import { Agreement, claimOf, nameKey, unseenPragmas } from './conflicts';
import type { Capture, Meta } from './meta';

interface Admission {
  /** Those without an error. */
  admitted: Meta[];
  chosen: Map<Meta, Capture[]>;
  diagnostics: Diagnostic[];
}

export function admit(metas: readonly Meta[], agreement = new Agreement()): Admission {
  const admitted = metas.filter((meta) => agreement.admit(meta));
  const chosen = choose(admitted);
  const users = new Map([...chosen].flatMap(([meta, captures]) => captures.map(({ root }) => [root, meta] as const)));
  return { admitted, chosen, diagnostics: [...agreement.diagnostics, ...unseenPragmas(admitted, users)] };
}

/** Several headers may see one capture. It is taken from the one that says most about it, or else from its own. */
function choose(metas: readonly Meta[]): Map<Meta, Capture[]> {
  const best = new Map<string, { capture: Capture; rank: number }>();
  for (const meta of metas) {
    for (const capture of meta.captures) {
      const key = nameKey(claimOf(meta, capture));
      const rank = 2 * capture.mentions + Number(capture.span.file === meta.header);
      if (rank > (best.get(key)?.rank ?? -1)) best.set(key, { capture, rank });
    }
  }
  const winners = new Set([...best.values()].map(({ capture }) => capture));
  const chosen = metas.map((meta) => [meta, meta.captures.filter((capture) => winners.has(capture))] as const);
  return new Map(chosen.filter(([, captures]) => captures.length > 0));
}

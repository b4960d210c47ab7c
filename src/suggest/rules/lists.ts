/** Arrays that end with NULL or zero. */
import { ANY } from '../../effects';
import { TERMINATED } from '../../scl/pragmas/ptr-sized';
import { lineOf } from '../evidence/bodies';
import { elementSize } from '../evidence/slots';
import * as W from '../evidence/words';
import { type Finding, isConfident, type Proposal } from '../suggestion';
import { firstOf, rulesAbout } from '../suggestion/rule';
import { sized } from './buffers';
import type { Reach } from './extents';
import { ask, type Site } from './site';

type List = Site & { counted?: Finding<unknown>; reach?: Reach };

const ending = rulesAbout<List, 'terminated'>();

const DESCRIBED_AS_ENDING = W.phrases(
  '(NULL|null|zero|0)[ -]terminated (array|list|vector)',
  '(array|list|vector)[^.]{0,40}(terminated|ends|ended|ending) (by|with) (an? )?(NULL|null pointer|zero|0)',
);

const documented = ending({
  when: ({ slot }) => DESCRIBED_AS_ENDING.exec(slot.comment),
  says: 'terminated',
  because: ([words]) => `The comment says '${words.replace(/\s+/g, ' ')}'.`,
});

const readUpToNull = ending({
  when: ({ slot }) => slot.element === 'pointer' && lineOf(slot.effects?.scanned),
  says: 'terminated',
  because: (line, { context }) => `It is read up to a NULL at ${context.bodies.cite(line)}.`,
});

const readUpToZero = ending({
  when: ({ slot }) => lineOf(slot.effects?.scanned),
  says: 'terminated',
  confidence: 'low',
  because: (line, { context }) =>
    `It is read up to a zero at ${context.bodies.cite(line)}. But is that the first zero in it? In a list of keys and values it may not be.`,
});

const namedAsArguments = ending({
  when: ({ slot, counted }) => slot.element === 'pointer' && !counted && /^(argv|envp)$/.test(slot.name),
  says: 'terminated',
  because: (_, { slot }) =>
    `It is named '${slot.name}' and has no count, so it ends with NULL, as that of execve does.`,
});

const endingOf = firstOf(documented, readUpToNull, readUpToZero, namedAsArguments);

/** Why the elements up to the first NULL or zero may not be all that the callee needs. */
function doubtAbout({ slot }: List): string | undefined {
  const { effects } = slot;
  if (effects?.indexed?.steps.some((step) => step !== elementSize(slot)))
    return 'But it is read several elements at a time, so an earlier one may be NULL or zero too.';
  if (lineOf(effects?.written)) return 'But it is written too, and may need more room than that.';
  const kept = [...(effects?.members ?? [])].some(([key, each]) => (key === ANY || key === 0) && lineOf(each.kept));
  return kept ? 'But what its elements point at is kept.' : undefined;
}

/** Text has rules of its own. */
export function terminatedList(list: List): Proposal | undefined {
  const { slot, counted, reach } = list;
  if (slot.element !== 'pointer' && slot.element !== 'integer') return undefined;
  if ((counted && isConfident(counted)) || (reach && reach.kind !== 'many')) return undefined;
  const found = endingOf(list);
  if (!found) return undefined;
  const proposal = sized(list, { ...found, value: '', expression: `"${TERMINATED}"`, isRead: true });
  const doubt = doubtAbout(list);
  return doubt ? ask(`${found.reason} ${doubt}`, ...proposal.pragmas) : proposal;
}

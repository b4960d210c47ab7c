/** Whether the callee uses a pointer after it returns. */
import { holdsVolatile, membersOf, pointeeOf, recordOf } from '../../scl/fields/type-facts';
import { isAt, lineOf } from '../evidence/bodies';
import type { Slot } from '../evidence/slots';
import * as W from '../evidence/words';
import { has } from '../evidence/words';
import { firstOf, type Rule, rulesAbout } from '../suggestion/rule';
import { looksLikeMany } from './shapes';
import type { Site } from './site';

/** `given away`: the callee frees it. */
type Lifetime = 'call' | 'kept' | 'given away';

const lifetime = rulesAbout<Site, Lifetime>();

const DESCRIBED_AS_KEPT = W.phrases(
  '(remain|stay|be kept|be) (valid|alive|allocated|available|in scope) (until|for|as long|while|during|through)',
  'must (remain|stay) valid|must outlive',
  'not be (freed|released|deallocated|modified|reused) (until|before|while)',
  '(is|are) not copied|does not (make a )?copy',
  '(keeps|stores|retains) (a|the|this) (pointer|reference)',
);
const DESCRIBED_AS_UNFINISHED = W.phrases(
  'returns (at once|immediately)|non-?blocking|asynchronous(ly)?|in the background',
  'called (when|once|after) the \\w+ (is done|is complete|completes|has completed|has finished|finishes|ends)',
);
const NAMED_AS_UNFINISHED = W.phrases(
  'non blocking|(start|begin|submit) (read|write|rx|tx|receive|transmit|transfer)',
  '(set|attach|register|config) ([rt]x|read|write) buf(fer)?s?$|[rt]x buf(fer)? set$',
);
const NAMED_AS_ATTACHING = W.phrases('(set|attach|register|config) (ring )?buf(fer)?s?$');

const isData = ({ element, isConst }: Slot): boolean => element !== 'record' && !(element === 'char' && isConst);
const keptAt = ({ slot }: Site) => lineOf(slot.effects?.kept);

/** The parameters in whose memory the body leaves this pointer. */
const holdersOf = ({ slot, group }: Site): Slot[] =>
  group.slots.filter(({ effects }) => effects?.stores.some(({ origin }) => isAt(origin, [slot.index])));

const freed = lifetime({
  when: ({ slot }) => lineOf(slot.effects?.freed),
  says: 'given away',
  confidence: 'high',
  because: (line, { context }) => `It is freed at ${context.bodies.cite(line)}, which a copy cannot be.`,
});

const neverKept = lifetime({ when: ({ slot }) => slot.effects?.kept.answer === 'no', says: 'call', because: '' });

/** As `strtol` does with its end. That other parameter is the one in question. */
const onlyPointedBackAt = lifetime({
  when: (site) => {
    const holders = site.slot.effects?.keptIn === 'argument' ? holdersOf(site) : [];
    return holders.length > 0 && holders.every(({ element }) => element === 'pointer');
  },
  says: 'call',
  because: '',
});

const givenToHardware = lifetime({
  when: (site) => site.slot.effects?.keptIn === 'register' && keptAt(site),
  says: 'kept',
  confidence: 'high',
  because: (line, { context }) => `Its address goes to a register at ${context.bodies.cite(line)}, so it is kept.`,
});

const keptInAnObject = lifetime({
  when: (site) => (site.slot.effects?.keptIn === 'argument' || site.slot.effects?.keptIn === 'result') && keptAt(site),
  says: 'kept',
  confidence: 'high',
  because: (line, { context }) => `Its address is kept in an object at ${context.bodies.cite(line)}.`,
});

const documentedAsKept = lifetime({
  when: ({ slot, group }) =>
    DESCRIBED_AS_KEPT.exec(slot.comment) ?? (isData(slot) && DESCRIBED_AS_KEPT.exec(group.comment.body)),
  says: 'kept',
  because: ([words]) => `The comment says '${words.replace(/\s+/g, ' ')}', so the callee keeps it.`,
});

const documentedAsUnfinished = lifetime({
  when: ({ slot, group }) => isData(slot) && looksLikeMany(slot) && DESCRIBED_AS_UNFINISHED.exec(group.comment.body),
  says: 'kept',
  because: ([words]) => `The comment says '${words.replace(/\s+/g, ' ')}', so it is in use after the return.`,
});

const namedAsStorage = lifetime({
  when: ({ slot, group }) =>
    isData(slot) &&
    !slot.isConst &&
    W.STORAGE.has(slot.words.at(-1) ?? '') &&
    (looksLikeMany(slot) || slot.element === 'byte') &&
    [...group.slots, group.result].some((each) => each?.element === 'record') &&
    !has(group.words, W.LATER) &&
    group.words.find((word) => W.SETS_UP.has(word)),
  says: 'kept',
  because: (word) => `The function's name says '${word}', so it is memory that the object goes on using.`,
});

const besideACompletion = lifetime({
  when: ({ slot, group }) =>
    isData(slot) &&
    looksLikeMany(slot) &&
    group.slots.find(({ element, words }) => element === 'function' && has(words, W.COMPLETION)),
  says: 'kept',
  because: ({ name }) => `'${name}' reports the end, so the callee keeps it until then.`,
});

const namedAsUnfinished = lifetime({
  when: ({ slot, group: { words } }) =>
    isData(slot) &&
    (NAMED_AS_UNFINISHED.exec(words.join(' '))?.[0] ??
      words.find((word, index) => W.LATER.has(word) && (word !== 'it' || index > 1))),
  says: 'kept',
  because: (words) => `The function's name says '${words}', so the callee keeps it after it returns.`,
});

const namedAsAttaching = lifetime({
  when: ({ slot, group }) => isData(slot) && NAMED_AS_ATTACHING.exec(group.words.join(' ')),
  says: 'kept',
  because: ([words]) => `The function's name says '${words}', so the callee goes on using it.`,
});

/** What the callee makes for a context, out of sight or for an interrupt, commonly points back at it. */
const contextWithAHiddenPart = lifetime({
  when: ({ slot, group }) => {
    const record = !slot.effects && !slot.isConst && slot.index === 0 && recordOf(slot.pointee);
    if (!record || !has(group.words, W.INITIALIZES)) return undefined;
    const hasHandler = group.slots.some(({ element }) => element === 'function');
    return membersOf(record).find(({ type }) => {
      const part = recordOf(pointeeOf(type));
      return part && (!part.complete || (hasHandler && holdsVolatile(part)));
    });
  },
  says: 'kept',
  because: ({ name }) => `'${name}' leads to a part that the callee owns, which may remember where the struct is.`,
});

const besideASharedContext = lifetime({
  when: ({ slot, group, context: { survey } }) => {
    const [first] = group.slots;
    const holdsPointers =
      !slot.effects &&
      slot.index > 0 &&
      slot.pointee &&
      slot.element === 'record' &&
      survey.holdsPointers(slot.pointee);
    return holdsPointers && survey.roleOf(first.pointee)?.value === 'shared' && first;
  },
  says: 'kept',
  because: ({ name }) => `It leads to more memory, and '${name}' may remember it.`,
});

const keptInAVariable = lifetime({
  when: keptAt,
  says: 'kept',
  confidence: 'high',
  because: (line, { context }) => `Its address is kept at ${context.bodies.cite(line)}.`,
});

const rules = firstOf(
  freed,
  neverKept,
  onlyPointedBackAt,
  givenToHardware,
  keptInAnObject,
  documentedAsKept,
  documentedAsUnfinished,
  besideACompletion,
  namedAsUnfinished,
  namedAsStorage,
  namedAsAttaching,
  contextWithAHiddenPart,
  besideASharedContext,
  keptInAVariable,
);

/** Undefined if it is needed for the call alone. */
export const lifetimeOf: Rule<Site, Lifetime> = (site) => {
  const found = site.group.kind === 'function' ? rules(site) : undefined;
  return found?.value === 'call' ? undefined : found;
};

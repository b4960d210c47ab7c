/** Results that the caller frees. */
import type { UnitFile } from '../../c';
import type { Origin } from '../../effects';
import type { Slot } from '../evidence/slots';
import { type Finding, finding, isConfident, type Proposal, sentences, weakest } from '../suggestion';
import { pointerPragma, pragma } from './context';
import type { Site } from './site';

/** With the function that frees it, or an empty name for `free`. */
type Freed = Finding<string>;

const TO_FREE = /\bfree(?:d|s|ing)?\b|free\(|\w_?free\b|\bdealloc|\breleased?\b/i;
const DENIED = /\b(?:not|never|no need|don't|mustn't|cannot|static(?:ally)?|automatically|owned by|until)\b/i;
const BY_CALLER = /\b(?:caller|user|you|application|must|should|needs? to|ha(?:s|ve) to|responsib\w+)\b|^\W*free/i;

const sentencesOf = (text: string): string[] => text.replace(/\s+/g, ' ').split(/(?<=[.;!]) /);
const tellsToFree = (sentence: string): boolean =>
  TO_FREE.test(sentence) && BY_CALLER.test(sentence) && !DENIED.test(sentence);

/** The sentences that tell the caller to free it: its own, or those that name the function or its family. */
function advice({ slot, group, context }: Site): string[] {
  const isResult = slot === group.result;
  const isAbout = (sentence: string): boolean =>
    isResult
      ? /\b(?:return|result)/i.test(sentence)
      : new RegExp(`\\b(?:${slot.name || '$^'}|${slot.index + 1}(?:st|nd|rd|th) (?:parameter|argument))\\b`).test(
          sentence,
        );
  const own = [...sentencesOf(slot.comment), ...sentencesOf(group.comment.body).filter(isAbout)];
  if (own.some((each) => TO_FREE.test(each)) || !isResult) return own.filter(tellsToFree);
  const { unit } = context;
  const names = (sentence: string): boolean =>
    (sentence.match(/\w+/g) ?? []).some(
      (word) =>
        word === group.name ||
        (/variants|family/.test(sentence) && group.name.startsWith(word) && unit.scope.lookup(word)),
    );
  const { place } = slot.field.root;
  const file = typeof place === 'number' && unit.fileOf(place);
  return file ? toldIn(file).filter(names) : [];
}

const toldByFile = new WeakMap<UnitFile, string[]>();

/** Of all the header's comments, since a rule for many functions often stands by itself. */
function toldIn(file: UnitFile): string[] {
  const told =
    toldByFile.get(file) ??
    (file.text.match(/\/\*.*?\*\/|(?:\/\/[^\n]*\s*)+/gs) ?? [])
      .flatMap((comment) => sentencesOf(comment.replace(/[*/]/g, ' ')))
      .filter((each) => /\b(?:return|result)/i.test(each) && tellsToFree(each));
  toldByFile.set(file, told);
  return told;
}

function whoFrees(site: Site, origins: readonly Origin[] | undefined): Freed | undefined {
  const { unit, survey, bodies } = site.context;
  const { deallocator = '' } = survey;
  if (origins?.some(({ kind }) => kind === 'argument' || kind === 'static')) return undefined;
  const said = advice(site).join(' ');
  const words: string[] = said.match(/\w+/g) ?? [];
  const isNamed = words.includes(deallocator);
  if (origins?.length && origins.every((origin) => origin.kind === 'new' && !origin.isHeld)) {
    const declaration = unit.functions.find(({ name }) => name === deallocator);
    const wrapsFree = declaration && bodies.summaryOf(declaration)?.parameters[0]?.freed.answer === 'yes';
    const where = site.group.definition ? ` at ${bodies.cite(site.group.definition)}` : '';
    return finding(wrapsFree || isNamed ? deallocator : '', 'high', `It is newly allocated${where}, and not kept.`);
  }
  if (isNamed) return finding(deallocator, 'medium', `A comment tells the caller to give it to ${deallocator}.`);
  // With any other function, or with an allocator of the library's own, `free` might be given what is not its own.
  const namesAnother = words.some(
    (word) => word !== 'free' && /free|release|delete|destroy/i.test(word) && unit.scope.lookup(word),
  );
  const namesFree = /\bfree ?\(|\b(?:with|using|by|to|via) [`']?free\b|\bmalloc/.test(said);
  if (!said || namesAnother || (deallocator && !namesFree)) return undefined;
  return finding('', 'medium', 'A comment tells the caller to free it.');
}

/** Makes a proposal for text or a buffer that comes back one for a copy that is the caller's to free, if it is so. */
export function asFreedByCaller(
  site: Site,
  given: Slot,
  origins: readonly Origin[] | undefined,
  proposal: Proposal | undefined,
): Proposal | undefined {
  if (site.group.kind !== 'function' || given.isConst || !proposal || !isConfident(proposal)) return undefined;
  const { slot } = site;
  const target = given === slot ? slot.field.specifier : `*${slot.field.specifier}`;
  const [text, sized] = [`scl_string(${target},`, `scl_ptr_sized(${target},`];
  const at = proposal.pragmas.findIndex((each) => each.startsWith(text) || each.startsWith(sized));
  const found = at < 0 ? undefined : whoFrees(site, origins);
  if (!found) return undefined;
  // Such text is often a whole document, and its room costs no static memory.
  const own = proposal.pragmas[at].replace(
    /^(scl_string\(.*, )(\d+)\)$/,
    (_, start, max) => `${start}${Math.max(Number(max), site.context.maxSize)})`,
  );
  const pragmas = [
    ...proposal.pragmas.toSpliced(
      at,
      1,
      ...(own.startsWith(text)
        ? [pointerPragma(target, 'RETURN', 'MALLOC'), own]
        : [own.replace(/"RETURN", "\w+"/, '"RETURN", "MALLOC"')]),
    ),
    ...(found.value ? [pragma('freed_by', target, found.value)] : []),
  ];
  return {
    ...proposal,
    pragmas,
    confidence: weakest(proposal.confidence, found.confidence),
    reason: sentences(proposal.reason, found.reason),
  };
}

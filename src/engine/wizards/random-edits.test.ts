import fc from 'fast-check';
import { expect, it } from 'vitest';
import { trials } from '../../../e2e/support/trials';
import { suitableWizards } from '../outline/suitable';
import { Bench, sampleFiles } from '../testing/bench';
import { planWizard } from './queries';

const DIRECTIONS = ['IN', 'IN', 'OUT', 'INOUT', 'RETURN'];

/** Choices as a user could make them: from the radio buttons, and from what the pickers offer. */
function randomChoices(bench, state, pick) {
  const offered = (kind, choices = {}) => {
    const offers = bench.offered({ ...state, choices: { ...state.choices, ...choices } }, kind);
    return offers.filter(({ refusal }) => !refusal).map(({ text, name }) => text ?? name);
  };
  const one = (kind, choices = {}) => pick(offered(kind, choices)) ?? '';
  const some = (all) => [...new Set([pick(all), pick(all)])].filter(Boolean);
  const max = () => pick([one('size') || '3', '2', '5']);
  const directed = { direction: pick(DIRECTIONS), usage: pick(['PRIVATE', 'PRIVATE', 'POOL', 'RETAINED']) };
  switch (state.kind) {
    case 'pointer': {
      const shape = pick(['single', 'sized', 'sized', 'opaque']);
      if (shape !== 'sized') return shape === 'opaque' ? { shape } : { shape, ...directed };
      const count = one('count', { shape, ...directed });
      return { shape, ...directed, max: max(), count, sizing: count ? 'variable' : 'fixed' };
    }
    case 'string':
      return { max: max(), ...(state.facts.undirected ? {} : directed) };
    case 'cast':
      return { type: one('castType') };
    case 'values':
      return pick([
        { source: 'enum', enumType: one('enumType') },
        { source: 'list', values: some([...offered('value'), '1']) },
      ]);
    case 'functionPointer':
      return { candidates: pick([[`Callback${pick([1, 2, 3])}`], some(offered('candidate'))]) };
    case 'union': {
      const discriminant = one('discriminant');
      if (!discriminant) return { mode: 'fixed', index: pick([0, 1]) };
      const values = offered('value', { discriminant });
      return {
        discriminant,
        mapped: true,
        values: state.facts.members.map((_, index) => values.slice(index, index + 1)),
      };
    }
    case 'conform':
      return { count: one('tailField'), max: max() };
    case 'sizedStruct':
      return { size: one('tailField'), max: '512' };
    default:
      return { members: state.facts.members.slice(0, 1).map(({ name }) => name) };
  }
}

/** Makes one random edit where the wizard has nothing in force. Gives its state, or nothing if it was refused. */
function editAtRandom(bench, pick) {
  const places = bench.interfaceNodes().flatMap(({ node, id }) => suitableWizards(node).map((kind) => ({ kind, id })));
  const kind = pick([...new Set(places.map((place) => place.kind))].filter((each) => each !== 'capture'));
  const start = bench.state(kind, pick(places.filter((place) => place.kind === kind)).id);
  if (start.reaches.length === 0 || start.reaches.some(({ inForce }) => inForce)) return undefined;
  const chosen = { ...start, reach: pick(start.reaches).address };
  const choices = randomChoices(bench, chosen, pick);
  const state = { ...chosen, choices: { ...start.choices, ...choices } };
  const plan = planWizard(bench.session, state);
  // An edit that displaces another wizard's pragma is taken back by Undo, not by Remove.
  if (!plan.change || plan.previews.some(({ lines }) => lines.some(({ change }) => change === 'removed')))
    return undefined;
  bench.apply(plan);
  return { state, choices };
}

const withoutQualifiers = (text) =>
  text.replace(/^#pragma scl_(ptr|string|cast|values|union|conform|struct|brew).*\n/gm, '');

it.each([
  ['header', 'as they are'],
  ['header', 'without their qualifiers'],
  ['companion', 'without their qualifiers'],
])(
  'random wizard edits to the %s, on the samples %s, compile, show again and come out without trace',
  (pragmaPlacement, form) => {
    const samples = Object.entries(sampleFiles()).map(([path, text]) => [
      path,
      form === 'as they are' ? text : withoutQualifiers(text),
    ]);
    const files = Object.fromEntries(samples);
    const kinds = new Set();
    const property = fc.property(fc.infiniteStream(fc.nat()), (numbers) => {
      const pick = (items) => items[numbers.next().value % Math.max(items.length, 1)];
      const bench = new Bench(files, { pragmaPlacement });
      const made = [];
      for (let attempt = 0; attempt < 12 && made.length < 4; attempt++) {
        const before = bench.texts();
        const edit = editAtRandom(bench, pick);
        if (!edit) continue;
        const { kind, nodes, reach } = edit.state;
        expect(bench.errors()).toEqual([]);
        expect(bench.open(kind, ...nodes)).toMatchObject({ reach, choices: edit.choices });
        made.push({ state: edit.state, before });
        kinds.add(kind);
      }
      for (const { state, before } of made.reverse()) {
        bench.apply(planWizard(bench.session, state, true));
        expect(bench.texts()).toEqual(before);
      }
      expect([...bench.session.workspace.topLevel].sort()).toEqual(Object.keys(files).sort());
    });
    fc.assert(property, { seed: 11, numRuns: trials(25, 1000), endOnFailure: true });
    expect(kinds.size).toBeGreaterThanOrEqual(6);
  },
  1_800_000,
);

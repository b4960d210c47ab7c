import { describe, expect, it } from 'vitest';
import { inspect } from '../inspect/inspect';
import { rowDetails } from '../outline/outline';
import { INTERFACES_ID } from '../outline/types';
import { Bench, benchOf, sampleFiles } from '../testing/bench';
import { decisions, listSuggestions, locateDecision, planSuggestions } from '.';

const marksAt = ({ session }, id) =>
  rowDetails(session, [id])
    .get(id)
    .marks.map(({ text }) => text);

/** As the status bar, the tree and Problems give it. */
function counts(bench: Bench) {
  const { items, warnings } = decisions(bench.session);
  for (const item of items) expect(locateDecision(bench.session, item)).toBeDefined();
  return [items.length, Number(marksAt(bench, INTERFACES_ID)[0] ?? 0), bench.problems().length + warnings.length];
}

describe('what is left to do has one count', () => {
  it('in the sample', () => {
    const [status, ...others] = counts(new Bench(sampleFiles()));
    expect(status).toBeGreaterThanOrEqual(5);
    expect(others).toEqual([status, status]);
  });

  it('where many functions send one member', () => {
    const bench = benchOf(
      'typedef struct { char *name; } T;\nvoid f(T a, T b);\nvoid g(T c, const unsigned char *data, int len);',
      'scl_function(f)',
      'scl_function(g)',
    );
    expect(counts(bench)).toEqual([2, 2, 2]);
    expect([marksAt(bench, bench.node('f')), marksAt(bench, bench.node('g'))]).toEqual([['1'], ['2']]);
  });
});

describe('an undecided pointer', () => {
  const open = () =>
    benchOf('void f(const char *name);', 'scl_function(f)', 'scl_undecided(f.name, "Nothing says how long it is")');

  it('is left to do, and the tree and the Inspector say so', () => {
    const bench = open();
    expect([counts(bench), marksAt(bench, bench.node('f.name'))]).toEqual([[1, 1, 1], ['undecided']]);
    expect(inspect(bench.session, bench.node('f.name')).properties).toMatchObject([
      { value: 'only NULL, until it is decided', undecided: true },
    ]);
  });

  it.each([
    [
      'the Pointer Wizard',
      (bench) => bench.finish('pointer', bench.node('f.name'), { shape: 'sized', sizing: 'fixed', max: '4' }),
    ],
    ['the String Wizard', (bench) => bench.finish('string', bench.node('f.name'))],
    [
      'its suggestion',
      (bench) => {
        const ids = listSuggestions(bench.session, 'captured').items.map(({ id }) => id);
        bench.apply(planSuggestions(bench.session, 'captured', { ids }));
      },
    ],
  ])('loses its line to %s', (_, decide) => {
    const bench = open();
    decide(bench);
    expect(bench.pragmas().slice(1)).toEqual([expect.stringMatching(/^scl_(string|ptr_sized)\(f.name/)]);
    expect(counts(bench)).toEqual([0, 0, 0]);
  });
});

describe('a handle that nothing can supply', () => {
  const TYPES = 'typedef struct Port { int n; } Port;\nvoid use(Port *port);\nvoid drop(Port *port);';
  const codes = (text, ...pragmas) =>
    decisions(
      benchOf(`${TYPES}\n${text}`, 'scl_ptr_opaque(Port *)', 'scl_function(use)', 'scl_function(drop)', ...pragmas)
        .session,
    ).warnings.map(({ code }) => code);

  it('is one warning for its type', () => {
    expect(codes('')).toEqual(['SUG-2']);
    expect(codes('extern int other;', 'scl_object(other)')).toEqual(['SUG-2']);
  });

  it.each([
    ['Port *make(void);', 'scl_function(make)'],
    ['extern Port ports[2];', 'scl_object(ports)'],
    ['extern struct { Port base; } wide;', 'scl_object(wide)'],
    ['#define PORT_A ((Port *)64)', 'scl_object(PORT_A)'],
    ['#define PORT_A ((Port *)64)', 'scl_values(Port *, PORT_A)'],
  ])('is supplied by %s with %s', (text, pragma) => expect(codes(text, pragma)).toEqual([]));
});

it('the Values Wizard chooses between refusing other values and only naming these', () => {
  const bench = benchOf('#define LED 25\nvoid f(int pin);', 'scl_function(f)');
  bench.finish('values', bench.node('f.pin'), { source: 'list', values: ['LED'], others: 'allowed' });
  expect([bench.pragmas().slice(1), marksAt(bench, bench.node('f.pin'))]).toEqual([
    ['scl_names(f.pin, LED)'],
    ['1 name'],
  ]);
  bench.finish('values', bench.node('f.pin'), { others: 'refused' });
  expect(bench.pragmas().slice(1)).toEqual(['scl_values(f.pin, LED)']);
});

import fc from 'fast-check';
import { expect, it } from 'vitest';
import { trials } from '../../e2e/support/trials';
import { sketch, suggestFor } from './testing/sketch';

it('leaves out what cannot be captured, with the cause', () => {
  const { companion, model } = suggestFor(
    'struct s; int a(int, ...); int b(va_list v); static int c(void); int d(struct s v); int e(void);',
  );
  expect(model.interfaces.map(({ name }) => name)).toEqual(['a', 'e']);
  expect(companion.match(/LEFT OUT \w: \S+ \S+ \S+/g)).toEqual([
    "LEFT OUT b: Parameter 'v' cannot",
    'LEFT OUT c: It is static,',
    "LEFT OUT d: Parameter 'v' cannot",
  ]);
});

it('prints reasons and open questions as comments', () => {
  const { companion } = suggestFor('/** Ends with *\\/ */ void f(const uint8_t *in, size_t in_len, uint8_t *out);');
  expect(companion).toContain("/* f.in (medium): 'in_len' is named as its count. It is const. */");
  expect(companion).toMatch(/\/\* OPEN f\.out: /);
  expect(companion.match(/#pragma \w+(?=\(f\.out)/g)).toEqual(['#pragma scl_undecided']);
});

it('respects the pragmas that exist', () => {
  const declarations =
    'int f(uint8_t *out, size_t *out_len, const char *name, const char *other);\n#pragma scl_function(f)\n';
  const given = '#pragma scl_ptr(f.out_len, "OUT", "PRIVATE")\n#pragma scl_ptr_opaque(f.name)';
  expect(sketch(declarations + given)).toBe('sized(out, OUT, 1024, out_len) string(other, 256)');
  expect(suggestFor(declarations).companion).not.toContain('scl_function');
});

it("says nothing of a struct that the user's pragmas keep on the target", () => {
  const header = `typedef struct { const char *name; } Port;
int f(Port **port);
#pragma scl_function(f)
#pragma scl_ptr(f.port, "OUT", "PRIVATE")
`;
  expect(suggestFor(header).suggestions.map(({ target }) => target)).toContain('Port.name');
  expect(suggestFor(`${header}#pragma scl_ptr_opaque(*f.port)`).suggestions).toEqual([]);
});

it("turns into a question what the user's pragmas rule out", () => {
  const { suggestions } = suggestFor(
    'int f(const uint8_t *data, size_t *data_len);\n#pragma scl_ptr_opaque(f.data_len)',
  );
  expect(suggestions).toMatchObject([
    {
      confidence: 'low',
      pragmas: [],
      reason: expect.stringContaining('cannot be said'),
      undecided: [expect.stringMatching(/^scl_undecided\(f\.data, /)],
    },
  ]);
});

it('has nothing more to propose for its own result', () => {
  const header = 'typedef struct P P; int f(P **p, void (*cb)(const char *line), uint8_t *out, size_t *out_len);';
  const pragmas = suggestFor(header).companion.match(/^#pragma scl.*/gm);
  expect(sketch(`${header}\n${pragmas.join('\n')}`)).toBe('');
});

it('suggests for the part of a header that parsed', () => {
  expect(sketch('#include "missing.h"\nint broken(int;\nvoid f(const char *name);')).toBe('string(name, 256)');
});

it('takes C++ functions by their qualified names', () => {
  const { companion } = suggestFor(
    'namespace io { void put(const char *text); void two(int); void two(char); void ref(int &); }',
    { language: 'c++' },
  );
  expect(companion.match(/(?<=#pragma |LEFT OUT )[\w:(.]+/g)).toEqual([
    'scl_function(io::put',
    'scl_string(io::put.text',
    'io::two:',
    'io::two:',
    'io::ref:',
  ]);
});

it('always compiles, whatever the declarations', () => {
  const type = fc.constantFrom(
    ...'int;size_t;size_t *;const size_t *;char *;const char *;char **;void *;const void *;void **;uint8_t *;uint8_t **;float *;Kind;A;A *;const A *;A **;B *;U;U *;Hidden *;Hidden **;Callback;Tail *;volatile int *;va_list *'.split(
      ';',
    ),
  );
  const name = fc.constantFrom(...'buf data len size count out in out_len name kind ctx items n'.split(' '));
  const list = (excluded = /^$/) =>
    fc.uniqueArray(
      fc.tuple(
        type.filter((each) => !excluded.test(each)),
        name,
      ),
      { selector: ([, each]) => each, minLength: 1, maxLength: 5 },
    );
  const spell = (pairs: string[][], between: string) => pairs.map((pair) => pair.join(' ')).join(between);
  const verb = fc.constantFrom('get', 'set', 'open', 'free', 'init', 'read_dma', 'run');
  const functions = fc.array(fc.tuple(type, verb, list()), { minLength: 1, maxLength: 4 });
  fc.assert(
    fc.property(list(/^[AU]$/), list(/^A$/), list(), list(), functions, (u, a, b, callback, all) => {
      const { functions: captured, leftOut } = suggestFor(`
        typedef enum { K_BUF, K_LEN } Kind; typedef struct Hidden Hidden; typedef struct A A; typedef struct B B; typedef union U U;
        typedef struct { int count; char items[]; } Tail; typedef void (*Callback)(${spell(
          callback.filter(([each]) => each !== 'Callback'),
          ',',
        )});
        union U { ${spell(u, ';')}; }; struct A { ${spell(a, ';')}; }; struct B { ${spell(b, ';')}; };
        ${all.map(([returns, does, parameters], index) => `${returns} x${index}_${does}(${spell(parameters, ',')});`).join('\n')}`);
      expect(captured.length + leftOut.length).toBe(all.length);
    }),
    { seed: 8, numRuns: trials(40, 2000) },
  );
});

it('warns of a handle that nothing supplies', () => {
  const lacking = (more: string) =>
    suggestFor(`typedef struct Job Job; void job_stop(Job *job); ${more}`).suggestions.some(({ lack }) => lack);
  expect(lacking('')).toBe(true);
  const supplies = [
    'Job *job_get(void);',
    'extern Job idle;',
    'void each(void (*visit)(Job *));',
    '\n#define J ((Job *)64)',
  ];
  expect(supplies.filter(lacking)).toEqual([]);
});

it.each([
  ['void swap(const uint8_t *tx, uint8_t *rx, uint16_t size);', /"PRIVATE", 512, size.*"PRIVATE", 512, size/],
  ['void put(void *ctx, const char *name, const void *data, size_t size);', /data, "IN", "PRIVATE", 1024, size/],
  ['#define RADIO_MAX_PAYLOAD 2000\nvoid radio_send(const void *data, int len);', /RADIO_MAX_PAYLOAD, len/],
  ['#define RADIO_MAX_PAYLOAD 32768\nvoid radio_send(const void *data, int len);', /1024, len/],
  [
    '#define FS_ATTR_MAX 1022\nstruct a { const void *data; size_t size; };\nvoid fs_tag(const struct a *attrs, int attr_count);',
    /attrs, "IN", "PRIVATE", 3, attr_count/,
  ],
])("keeps a whole call within a microcontroller's memory: %j", (header, expected) => {
  const { suggestions } = suggestFor(header, { target: 'cortex-m-gcc' });
  expect(suggestions.flatMap(({ pragmas }) => pragmas).join(' ')).toMatch(expected);
});

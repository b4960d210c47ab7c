import { describe, expect, it } from 'vitest';
import { inspect } from './inspect/inspect';
import { addSourceFolders } from './outline/nodes';
import { rowDetails } from './outline/outline';
import { sourceFolders } from './outline/sources';
import { variablesIn } from './source-variables';
import { Bench, header } from './testing/bench';
import { planCapture } from './wizards/queries';

const SOURCE = `#include <stdint.h>
#include "main.h"
typedef struct { int secret; } Own;
struct Tag { int a; };
enum { ONE, TWO };
extern int elsewhere;
int twice(int x);
static unsigned calls = 3; /* int commented; */
Loop loop = { .gain = 1, .name = "a;b" }, *current;
volatile uint16_t samples[2 * 4] __attribute__((section(".dma"))) = {1, 2};
void (*on_done)(int);
int twice(int x) { static int inner; return 2 * x + inner; }
Own own;
float declared;
STATIC char aligned[4] ALIGN_END;
`;

addSourceFolders(sourceFolders);

const benchOf = () =>
  new Bench(
    {
      'main.h': header('typedef struct { float gain; char name[8]; } Loop;\nextern float declared;\nvoid run(Loop *);'),
      'main.c': SOURCE,
    },
    { topLevel: ['main.h'] },
  );

const capture = (bench: Bench, ...names: string[]) =>
  planCapture(
    bench.session,
    names.map((name) => bench.declaration('Variables', name)),
  );

describe('variables that a source defines', () => {
  it('are found among its other declarations', () => {
    const found = variablesIn('main.c', new TextEncoder().encode(SOURCE));
    expect(found.map(({ name, type, isStatic, span }) => [span.line, name, type, isStatic])).toEqual([
      [8, 'calls', 'unsigned', true],
      [9, 'loop', 'Loop', false],
      [9, 'current', 'Loop *', false],
      [10, 'samples', 'volatile uint16_t[2*4]', false],
      [11, 'on_done', 'void (*)(int)', false],
      [13, 'own', 'Own', false],
      [14, 'declared', 'float', false],
      [15, 'aligned', 'char[4]', true],
    ]);
  });

  it('are declared when they are captured, and can then be qualified', () => {
    const bench = benchOf();
    bench.apply(capture(bench, 'loop', 'samples', 'declared'));
    expect(bench.text()).toContain('extern Loop loop;\n#include <stdint.h>\nextern volatile uint16_t samples[8];');
    bench.finish('string', bench.node('loop.name'), { max: '8' }, 'field');
    expect(bench.pragmas().sort()).toEqual([
      'scl_object(loop)',
      'scl_string(loop.name, 8)',
      'scl_variable(declared)',
      'scl_variable(loop)',
      'scl_variable(samples)',
    ]);
    expect(bench.errors()).toEqual([]);
    const id = bench.declaration('Variables', 'samples');
    expect(rowDetails(bench.session, [id]).get(id)?.marks).toMatchObject([{ text: 'captured' }]);
    expect(inspect(bench.session, bench.node('loop'))?.properties[0].value).toBe('to be read, written and watched');
  });

  it('are refused with the reason, and what to do', () => {
    const bench = benchOf();
    expect(capture(bench, 'calls').errors).toEqual([expect.stringMatching(/it is static.*Remove 'static'/)]);
    expect(capture(bench, 'own').errors).toEqual([expect.stringMatching(/defines its type, 'Own'. Move the type/)]);
  });
});

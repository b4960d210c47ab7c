import { describe, expect, it } from 'vitest';
import { previewModule } from '../generate';
import { planSuggestions, readSources } from '../suggest';
import { Bench } from '../testing/bench';
import { brokenHeaders, findOwnHeaders, orderHeaders } from './setup';

const main = (...names) => `${names.map((name) => `#include "${name}"\n`).join('')}int main(void) { for (;;) {} }\n`;
const guarded = (guard, text) => `#ifndef ${guard}\n#define ${guard}\n${text}\n#endif\n`;

/** As the Studio opens a program, and then captures all. */
async function opened(files) {
  const bench = new Bench(files, { topLevel: [], pragmaPlacement: 'companion' });
  bench.session.change({ topLevel: findOwnHeaders(bench.session) });
  const ordering = orderHeaders(bench.session);
  if (ordering) bench.session.change(ordering.change);
  await readSources(bench.session, 'everything');
  bench.apply(planSuggestions(bench.session, 'everything', { except: [] }));
  return { bench, ordered: ordering?.headers, captured: [...bench.session.catalog.interfaces.keys()].sort() };
}

describe('headers that count on their source’s earlier includes', () => {
  it('are read after them, and go into firmware/ in that order', async () => {
    const { bench, ordered, captured } = await opened({
      'fw/main.c': main('chip.h', 'Types.h', 'can.h', 'led.h'),
      'fw/types.h': 'typedef uint8_t u8;\n',
      'fw/can.h': 'u8 can_errors(void);\n',
      'fw/led.h': guarded('LED', 'void led_on(void);'),
    });
    expect([ordered, captured]).toEqual([['fw/can.h'], ['can_errors', 'led_on']]);
    expect(bench.text('fw/can_scl.h').match(/(?<=#include ).*/g)).toEqual([
      '<stdint.h>',
      '"types.h"',
      '"can.h"',
      '"led.h"',
    ]);
    expect(previewModule(bench.session, { name: 'fw', link: 'rtt' }).errors).toEqual([]);
  });

  it('have the sizes that the program gives them, though they compile alone', async () => {
    const { bench, ordered } = await opened({
      'fw/main.c': main('options.h', 'motor.h'),
      'fw/options.h': '#define WITH_HALL\n',
      'fw/motor.h': guarded(
        'M',
        'struct motor {\n#ifdef WITH_HALL\nint hall;\n#endif\nint rpm; };\nstruct motor get(void);',
      ),
    });
    expect(ordered).toEqual(['fw/motor.h']);
    const { unit } = bench.session.catalog.interfaces.get('get').model;
    expect(unit.scope.lookupTag('motor').fields.map(({ name }) => name)).toEqual(['hall', 'rpm']);
  });

  it('offer nothing that a guard of the same name hides in the program', async () => {
    const { captured } = await opened({
      'fw/main.c': main('a.h', 'b.h'),
      'fw/a.h': guarded('SAME', 'void a(void);'),
      'fw/b.h': guarded('SAME', 'void b(void);'),
    });
    expect(captured).toEqual(['a']);
  });

  it('are only those of the chip that is built', async () => {
    const { bench, captured } = await opened({
      'fw/main.c': main('chip.h'),
      'fw/chip.h': '#ifdef SMALL\n#include "small.h"\n#else\n#include "large.h"\n#endif\n',
      'fw/small.h': guarded('S', 'typedef char pin;\npin small(void);'),
      'fw/large.h': guarded('L', 'typedef long pin;\npin large(void);'),
    });
    expect([captured, bench.problems()]).toEqual([['large'], []]);
  });

  it('are served though another source’s do not go with them', async () => {
    const files = {
      'fw/main.c': main('types.h', 'can.h'),
      'fw/other.c': '#include "rival.h"\n#include "lost.h"\n',
      'fw/types.h': 'typedef char u8;\n',
      'fw/rival.h': 'typedef long u8;\n',
      'fw/can.h': 'u8 can_errors(void);\n',
      'fw/lost.h': 'u8 lost(void);\n',
    };
    const { session } = new Bench(files, { topLevel: ['fw/can.h', 'fw/lost.h'] });
    session.change(orderHeaders(session).change);
    expect(session.workspace.topLevel).toEqual(['fw/can_scl.h', 'fw/lost.h']);
    expect(brokenHeaders(session)).toEqual(['fw/lost.h']);
  });

  it('need no companion for a struct or an enum that they only name', async () => {
    const { bench, ordered, captured } = await opened({
      'fw/main.c': main('can.h', 'driver.h'),
      'fw/can.h': guarded('CAN', 'enum state { IDLE };\nstruct channel { int n; };\nvoid can_open(struct channel *c);'),
      'fw/driver.h': guarded('DRIVER', 'struct channel;\nenum state;\nvoid driver_on(struct channel *c);'),
    });
    expect([ordered, captured]).toEqual([undefined, ['can_open', 'driver_on']]);
    expect(bench.pragmas('fw/can_scl.h').join()).not.toContain('opaque');
  });
});

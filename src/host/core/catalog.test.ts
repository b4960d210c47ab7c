import { expect, it } from 'vitest';
import { databaseOf } from '../../database/testing/sketch';
import { Catalog } from './catalog';

it('refuses by name the functions whose counts need each other, and no other', () => {
  const catalog = new Catalog(
    databaseOf(`typedef struct { int n; int *p; } Half;
    typedef struct { Half a, b; } Both;
    void direct(Half a, Half b);
    void nested(const Both *both);
    void oneWay(Half a, Half b);
    scl_function(direct)
    scl_function(nested)
    scl_function(oneWay)
    scl_ptr_sized(direct.a.p, "IN", "PRIVATE", 4, b.n)
    scl_ptr_sized(direct.b.p, "IN", "PRIVATE", 4, a.n)
    scl_ptr_sized(Both.a.p, "IN", "PRIVATE", 4, b.n)
    scl_ptr_sized(Both.b.p, "IN", "PRIVATE", 4, a.n)
    scl_ptr_sized(oneWay.a.p, "IN", "PRIVATE", 4, b.n)`),
  );
  for (const name of ['direct', 'nested'])
    expect(() => catalog.find(name)).toThrow(`'${name}' cannot be sent: two of its members`);
  expect(catalog.find('oneWay').name).toBe('oneWay');
});

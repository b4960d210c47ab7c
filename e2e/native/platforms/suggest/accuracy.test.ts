import { expect, it } from 'vitest';
import { LIBRARIES } from './labels';
import { score } from './score';

it.each(LIBRARIES.filter(({ tuned }) => !tuned))(
  'proposes for 80% of the buffers of $name, and loses no data',
  (library) => {
    const { labelled, proposed, losses } = score(library);
    expect(labelled).toBeGreaterThan(50);
    expect(proposed / labelled).toBeGreaterThanOrEqual(0.8);
    expect(losses).toEqual([]);
  },
);

it('differs from the comments of psa/crypto.h only where they call a const buffer an output', () => {
  expect(score(LIBRARIES[0]).losses.map((line) => line.split(':')[0])).toEqual([
    'psa_hash_compare.hash',
    'psa_mac_verify.mac',
    'psa_verify_message.signature',
  ]);
});

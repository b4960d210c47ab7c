import { it } from 'vitest';
import { checkAgreement } from '../../support/agreement';
import { ODD_SEEDS } from '../../support/random/trials';

it.each(ODD_SEEDS)('agrees with the C codec on random interfaces, seed %i', (seed) => checkAgreement(seed));

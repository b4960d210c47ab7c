/** What the trials on random interfaces share. */
import { trials } from '../trials';

export const [FUNCTIONS, CALLS] = [25, 20];
/** About the test's own statements. */
export const LENIENT = '-Wno-missing-braces -Wno-missing-field-initializers';

export const SEEDS = Array.from({ length: trials(2, 40) }, (_, index) => index + 1);
export const ODD_SEEDS = SEEDS.filter((seed) => seed % 2 === 1);
export const EVEN_SEEDS = SEEDS.filter((seed) => seed % 2 === 0);
/** The PC's compiler for a seed. */
export const compilerFor = (seed: number) => (seed % 2 ? 'gcc' : 'clang');

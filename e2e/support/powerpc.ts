/** A target that is 32 bits wide and big-endian, and runs as a program under `qemu-ppc`. */
import { WARNINGS } from './make';

export const POWERPC = { CC: 'powerpc-linux-gnu-gcc', CFLAGS: WARNINGS, LDFLAGS: '-static', BUILD: 'ppc' };

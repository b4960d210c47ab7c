import type { Diagnostic } from '../c';
import { withOneForPrototypes } from './prototypes';
import type { Session } from './session';

const MOST_DIAGNOSTICS = 2000;

/** All that the page keeps of a compile. */
export interface Summary {
  /** Errors first. There may be fewer than were counted. */
  diagnostics: Diagnostic[];
  errors: number;
  warnings: number;
  interfaces: number;
  /** The top-level headers that the trees show as they last compiled. */
  stale: string[];
  milliseconds: number;
}

export function summary({ build, catalog, stale, milliseconds }: Session): Summary {
  const errors = build.diagnostics.filter(({ severity }) => severity === 'error');
  const warnings = withOneForPrototypes(build.diagnostics.filter(({ severity }) => severity === 'warning'));
  return {
    diagnostics: [...errors, ...warnings].slice(0, MOST_DIAGNOSTICS),
    errors: errors.length,
    warnings: warnings.length,
    interfaces: catalog.interfaces.size,
    stale,
    milliseconds,
  };
}

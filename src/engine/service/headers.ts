import { addBuiltInHeaders } from '../../c/headers/built-in';

let loaded: Promise<void> | undefined;

/** A worker starts with only the built-in headers that the sample includes. Any other compile waits for this. */
export function loadHeaders(): Promise<void> {
  loaded ??= import('../../c/headers/library').then(({ LIBRARY }) => addBuiltInHeaders(LIBRARY));
  return loaded;
}

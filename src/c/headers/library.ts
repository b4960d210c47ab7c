/** The built-in headers' texts, by path. */
export const LIBRARY = import.meta.glob<string>(
  // No header needs the last two.
  ['./include/**/*.h', '../../runtime/include/sr*.h', '!**/srshared.h', '!**/srvariable.h'],
  { query: '?raw&built-in', import: 'default', eager: true },
);

const found = import.meta.glob<string>('./**/*.{c,cpp,h}', { query: '?raw', import: 'default', eager: true });

/** The runtime's files as they are kept, by their paths under this folder, in the order of those. */
export function runtimeSources(): Map<string, string> {
  const paths = Object.keys(found).sort();
  return new Map(paths.map((path) => [path.slice('./'.length), found[path]]));
}

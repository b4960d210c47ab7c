/** The sample firmware project, which both the page and the command line carry. */
const ROOT = '/samples/oven/';
const FILES = import.meta.glob<string>(['/samples/oven/{Makefile,oven.ld}', '/samples/oven/{inc,src}/*'], {
  query: '?raw',
  import: 'default',
  eager: true,
});

/** By path within its folder. */
export const sampleProjectFiles = (): [string, string][] =>
  Object.entries(FILES).map(([path, text]) => [path.slice(ROOT.length), text]);

import type { CommandDefinition } from '../support/command';

export interface CommandEntry {
  summary: string;
  /** Loaded when it is run, so that one command does not pay for the others. */
  load(): Promise<{ default: CommandDefinition }>;
  /** One of the original tools, which printed their diagnostics to standard output. */
  original?: boolean;
  /** It compiles headers and ends, so it is over before heavy optimizing could pay. */
  brief?: boolean;
}

export const COMMANDS: Record<string, CommandEntry> = {
  studio: { summary: 'Serve the Studio', load: () => import('./studio') },
  sample: { summary: 'Run the sample firmware under QEMU, and serve the Studio', load: () => import('./sample') },
  build: {
    summary: 'Generate an Intercept Module from headers or a workspace',
    load: () => import('./build'),
    brief: true,
  },
  inspect: {
    summary: 'Print the functions, layouts and diagnostics of headers',
    load: () => import('./inspect'),
    brief: true,
  },
  call: { summary: 'Call a function on a target', load: () => import('./call') },
  get: { summary: 'Print a variable of a target, or a part of one', load: () => import('./get') },
  set: { summary: 'Write a variable of a target, or a part of one', load: () => import('./set') },
  watch: { summary: "Print samples of a target's variables as JSON lines", load: () => import('./watch') },
  run: { summary: 'Run test units on a target', load: () => import('./run') },
  trace: { summary: "Print a target's trace events as JSON lines", load: () => import('./trace') },
  rpc: { summary: 'Serve the host library as JSON-RPC on standard input and output', load: () => import('./rpc') },
  suggest: { summary: 'Propose the pragmas for a header, with reasons', load: () => import('./suggest'), brief: true },
  compile: {
    summary: 'Compile headers to .meta files (s2scompile)',
    load: () => import('./compile'),
    brief: true,
    original: true,
  },
  bind: { summary: 'Bind .meta files into a database (s2sbind)', load: () => import('./bind'), original: true },
  instrument: {
    summary: 'Generate an Intercept Module from a database (s2sinstrument)',
    load: () => import('./instrument'),
    original: true,
  },
  runtime: { summary: "Write the runtime's sources", load: () => import('./runtime') },
};

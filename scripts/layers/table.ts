/** What each folder of `src/` may import. A folder needs a row, and no two folders anywhere may import each other. */

export interface Layer {
  /** The other rows that it may import. */
  imports: string[];
  /** What runs `anywhere` is shared by the page, the worker and the command line, so it uses neither's packages. */
  runs: 'anywhere' | 'page' | 'node';
}

const anywhere = (...imports: string[]): Layer => ({ imports, runs: 'anywhere' });
const page = (...imports: string[]): Layer => ({ imports, runs: 'page' });
const node = (...imports: string[]): Layer => ({ imports, runs: 'node' });

const COMPILER = ['c', 'scl', 'database', 'wire'];
const BELOW_STUDIO = [...COMPILER, 'suggest', 'im', 'host', 'python', 'project', 'board', 'workspace', 'engine'];

/** The longest row that fits a file is its own. With `*`, each subfolder is a layer, and none may import another. */
export const LAYERS: Record<string, Layer> = {
  runtime: anywhere(),
  c: anywhere('runtime'),
  scl: anywhere('c'),
  effects: anywhere('c'),
  suggest: anywhere('c', 'scl', 'effects'),
  database: anywhere('c', 'scl'),
  wire: anywhere('c', 'scl', 'database'),
  host: anywhere(...COMPILER),
  rpc: anywhere('scl', 'host'),
  python: anywhere(...COMPILER, 'host'),
  im: anywhere(...COMPILER, 'runtime', 'python'),
  project: anywhere('c'),
  board: anywhere('c', 'im', 'project'),
  workspace: anywhere('c', 'im', 'project'),
  engine: anywhere(...COMPILER, 'effects', 'suggest', 'im', 'project', 'board', 'workspace'),
  cli: node(
    ...COMPILER,
    'effects',
    'suggest',
    'im',
    'runtime',
    'host',
    'rpc',
    'project',
    'board',
    'workspace',
    'engine',
  ),
  'studio/ui': page(),
  'studio/state': page(...BELOW_STUDIO, 'studio/ui'),
  'studio/features/*': page(...BELOW_STUDIO, 'studio/ui', 'studio/state'),
  'studio/shell': page(...BELOW_STUDIO, 'studio/ui', 'studio/state', 'studio/features/*'),
  studio: page('studio/ui', 'studio/shell'),
};

/** The host library's transports for Node. Only what runs in Node may import them. */
export const NODE_FILES = ['host/node.ts', 'host/transports/node.ts', 'host/transports/serial-port.ts'];

/** Node's own modules count as `node` too. */
export const PACKAGES = {
  page: /^(react|zustand|monaco-editor|lucide-react|virtual:)/,
  node: /^(ws|serialport|commander)(\/|$)/,
};

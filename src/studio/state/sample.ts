import { DEFAULT_SETTINGS } from '../../workspace/settings';
import { newWorkspaceId, type Workspace } from '../../workspace/workspace';
import { SAMPLE_ID } from './workspace';

const ROOT = '/samples/';
const HEADERS = import.meta.glob<string>(['/samples/**/*.h', '!/samples/oven/**'], {
  query: '?raw',
  import: 'default',
  eager: true,
});

export function sampleWorkspace({ asCopy = false } = {}): Workspace {
  const encoder = new TextEncoder();
  const files = new Map(Object.entries(HEADERS).map(([path, text]) => [path.slice(ROOT.length), encoder.encode(text)]));
  const [id, name] = asCopy ? [newWorkspaceId(), 'SCL Samples (copy)'] : [SAMPLE_ID, 'SCL Samples'];
  return { id, name, files, originals: files, topLevel: [...files.keys()], settings: DEFAULT_SETTINGS };
}

/** From a place that a target names to the workspace's file. */
import type { ReactElement } from 'react';
import { openFile } from '../tabs';
import { useWorkspace } from '../workspace';

const stepsOf = (path: string): string[] => path.split(/[\\/]/).reverse();

/** The target was built in other folders, so the file whose path ends most like it is taken. */
function closestPath(file: string, paths: Iterable<string>): string | undefined {
  const wanted = stepsOf(file);
  let best = { path: undefined as string | undefined, shared: 0 };
  for (const path of paths) {
    const steps = stepsOf(path);
    const shared = [...steps, undefined].findIndex((step, index) => step === undefined || step !== wanted[index]);
    if (shared > best.shared) best = { path, shared };
  }
  return best.path;
}

interface Place {
  file: string;
  line: number;
}

/** `otherwise` is opened if the workspace lacks the file. */
export function Source({ file, line, otherwise }: Place & { otherwise?: Place }): ReactElement {
  const files = useWorkspace((workspace) => workspace.files);
  const text = `${stepsOf(file)[0]}${line ? `:${line}` : ''}`;
  const path = closestPath(file, files.keys());
  const [opened, at] = path ? [path, line] : [otherwise && closestPath(otherwise.file, files.keys()), otherwise?.line];
  if (!opened) return <code title={file}>{text}</code>;
  const range = { line: at || 1, column: 1, endLine: at || 1, endColumn: 1000 };
  const title = path ? file : `${file} is not in the workspace. This opens the test's declaration.`;
  return (
    <button type="button" className="link code" title={title} onClick={() => openFile(opened, { range, focus: true })}>
      {text}
    </button>
  );
}

import { plural } from '../../engine/words';
import { withDirectory } from '../../workspace/setup/includes';
import { notify } from '../ui/notices';
import { editSettings } from './history';
import { engine } from './worker';
import { useWorkspace } from './workspace';

/** Adds the directories that are certain, and says so. False if there are none. */
export async function addIncludeDirectories(): Promise<boolean> {
  const { id, topLevel, settings } = useWorkspace.getState();
  const { directories, target } = await engine.findIncludeDirectories(topLevel, settings.compile);
  if (useWorkspace.getState().id !== id) return false;
  if (useWorkspace.getState().settings.compile !== settings.compile) return addIncludeDirectories();
  if (directories.length === 0 && !target) return false;
  const options = directories.reduce(withDirectory, { ...settings.compile, target: target ?? settings.compile.target });
  const action = editSettings('Find include directories', { compile: options });
  const named = directories.length <= 3 ? `: ${directories.join(', ')}` : '';
  const sentences = [
    directories.length > 0 &&
      `Added ${plural(directories.length, 'include directory', 'include directories')}${named}.`,
    target && `These headers are for ${target}, which is now the target.`,
  ];
  notify({ tone: 'success', topic: 'setup', text: sentences.filter(Boolean).join(' '), action });
  return true;
}

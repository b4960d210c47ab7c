import { plural } from '../../engine/words';
import { withGuessedDirectories } from '../../workspace/stand-ins';
import { notify } from '../ui/notices';
import { applyEdit } from './history';
import { engine } from './worker';
import { useWorkspace } from './workspace';

/** Adds the directories that are certain, and says so. False if there are none. */
export async function addIncludeDirectories(): Promise<boolean> {
  const { id, settings } = useWorkspace.getState();
  const { directories, target } = await engine.findIncludeDirectories();
  const now = useWorkspace.getState();
  if (now.id !== id) return false;
  if (now.settings.compile !== settings.compile) return addIncludeDirectories();
  if (directories.length === 0 && !target) return false;
  const found = withGuessedDirectories(now.settings, directories);
  const action = applyEdit('Find include directories', {
    settings: target
      ? { ...found, compile: { ...found.compile, target }, guessed: { ...found.guessed, target } }
      : found,
  });
  const named = directories.length <= 3 ? `: ${directories.join(', ')}` : '';
  const sentences = [
    directories.length > 0 &&
      `Added ${plural(directories.length, 'include directory', 'include directories')}${named}.`,
    target && `These headers are for ${target}, which is now the target.`,
  ];
  notify({ tone: 'success', topic: 'setup', text: sentences.filter(Boolean).join(' '), action });
  return true;
}

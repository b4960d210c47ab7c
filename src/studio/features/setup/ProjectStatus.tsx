import { Hammer } from 'lucide-react';
import type { ReactElement } from 'react';
import { baseName } from '../../../c/source/file-system';
import { runCommand } from '../../state/command';
import { useWorkspace } from '../../state/workspace';

export function ProjectStatus(): ReactElement | null {
  const project = useWorkspace(({ settings }) => settings.project);
  if (!project) return null;
  return (
    <button
      type="button"
      className="status-item"
      title="Build file and configuration"
      onClick={() => runCommand('settings.takeFlags')}
    >
      <Hammer />
      {[baseName(project.file), project.configuration].filter(Boolean).join(': ')}
    </button>
  );
}

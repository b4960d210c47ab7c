import type { ReactElement } from 'react';
import { Button, IconButton } from '../../ui/controls';
import { labelOfKeys } from '../../ui/keys';
import { type CommandOrId, findCommand, runCommand } from '../command';

interface Props {
  command: CommandOrId;
  variant?: 'primary' | 'quiet' | 'icon';
}

/** A button for a command. Pressed when the command cannot run, it says why. */
export function CommandButton({ command: wanted, variant }: Props): ReactElement | null {
  const command = findCommand(wanted);
  if (!command) return null;
  const { title, keys, icon } = command;
  const shared = { title: keys ? `${title} (${labelOfKeys(keys)})` : title, onClick: () => runCommand(command) };
  if (variant === 'icon' && icon) return <IconButton label={title} icon={icon} {...shared} />;
  return (
    <Button variant={variant === 'icon' ? 'quiet' : variant} icon={icon} {...shared}>
      {title}
    </Button>
  );
}

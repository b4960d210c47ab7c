import type { ReactElement } from 'react';
import { nodeActions } from '../../state/slots';
import { CommandButton } from '../../state/views/CommandButton';

export function Actions(): ReactElement {
  return (
    <div className="inspector-actions">
      {nodeActions()
        .flat()
        .map((command) => (
          <CommandButton key={command.id} command={command} />
        ))}
    </div>
  );
}

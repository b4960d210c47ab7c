import type { ReactElement } from 'react';
import { CommandButton } from '../../state/views/CommandButton';
import { importFolder, importZip, openHeaders } from './commands';
import { linkFolder } from './folder/commands';

export function OtherWaysToOpen(): ReactElement {
  return (
    <div className="row" style={{ flexWrap: 'wrap' }}>
      <span className="hint">Or:</span>
      {[openHeaders, importFolder, importZip, linkFolder]
        .filter((command) => !command.disabledReason?.())
        .map((command) => (
          <CommandButton key={command.id} command={command} />
        ))}
    </div>
  );
}

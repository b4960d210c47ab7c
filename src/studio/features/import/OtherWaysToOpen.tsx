import type { ReactElement } from 'react';
import { CommandButton } from '../../state/views/CommandButton';
import { importFolder, importZip, openHeaders } from './commands';

export function OtherWaysToOpen(): ReactElement {
  return (
    <div className="row" style={{ flexWrap: 'wrap' }}>
      <span className="hint">Or:</span>
      {[openHeaders, importFolder, importZip].map((command) => (
        <CommandButton key={command.id} command={command} />
      ))}
    </div>
  );
}

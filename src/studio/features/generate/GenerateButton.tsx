import type { ReactElement } from 'react';
import { CommandButton } from '../../state/views/CommandButton';
import { generateIm } from './commands';

export function GenerateButton(): ReactElement {
  return <CommandButton command={generateIm} variant="primary" />;
}

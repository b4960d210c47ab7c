import type { ReactElement } from 'react';
import { labelOfKeys } from './keys';

export function Keys({ keys }: { keys: string | undefined }): ReactElement | null {
  return keys ? <kbd className="keys">{labelOfKeys(keys)}</kbd> : null;
}

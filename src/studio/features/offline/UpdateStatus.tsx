import { RefreshCw } from 'lucide-react';
import type { ReactElement } from 'react';
import { applyUpdate, useUpdate } from './register';

export function UpdateStatus(): ReactElement | null {
  if (!useUpdate((state) => state.waiting)) return null;
  return (
    <button type="button" className="status-item link" onClick={applyUpdate}>
      <RefreshCw /> Reload to update
    </button>
  );
}

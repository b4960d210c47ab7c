/** The addresses that the target has given, which a later call may pass back. */
import { isRecord, type Json } from '../../../../host/core/json';
import { useTarget } from '../../../state/target';

const MOST_HANDLES = 20;

/** By address, where it came from; the newest last. */
export const handles = new Map<string, string>();

export function noteHandles(value: Json | undefined, source: string): void {
  if (Array.isArray(value)) for (const [index, each] of value.entries()) noteHandles(each, `${source}[${index}]`);
  else if (isRecord(value)) for (const [name, each] of Object.entries(value)) noteHandles(each, `${source}.${name}`);
  else if (typeof value === 'string' && /^0x[\da-f]{1,16}$/.test(value)) {
    handles.delete(value);
    handles.set(value, source);
    if (handles.size > MOST_HANDLES) handles.delete([...handles.keys()][0]);
  }
}

// They may mean nothing to the target that answers next.
useTarget.subscribe(({ status }) => status === 'connected' || handles.clear());

/** The service worker, which keeps the whole site for use without a network. An update waits for the user. */
import { create } from 'zustand';
import { useCompile } from '../../state/compile';
import { isSaved } from '../../state/workspace';
import { notify } from '../../ui/notices';

/** Every tab holds it, so that each can tell whether it is the only one. */
const TAB_LOCK = 'scl-studio-tab';
const START_DELAY_MS = 1500;
const CHECK_MS = 60 * 60 * 1000;

export const useUpdate = create<{ waiting?: ServiceWorker }>(() => ({}));

async function register(): Promise<void> {
  const registration = await navigator.serviceWorker.register('sw.js');
  // On a first visit the worker waits for an instant too, and is no update.
  const look = (): void => useUpdate.setState({ waiting: (registration.active && registration.waiting) ?? undefined });
  const follow = (): void => registration.installing?.addEventListener('statechange', look);
  registration.addEventListener('updatefound', follow);
  follow();
  look();
  setInterval(() => registration.update().catch(() => undefined), CHECK_MS);
}

export function keepOffline(): void {
  if (!import.meta.env.PROD || !('serviceWorker' in navigator)) return;
  navigator.locks?.request(TAB_LOCK, { mode: 'shared' }, () => new Promise(() => {})).catch(() => undefined);
  // Fetching the whole site must not slow the first compile.
  const stop = useCompile.subscribe(({ compiling }) => {
    if (compiling) return;
    stop();
    // Where the browser refuses, the Studio still works online.
    setTimeout(() => register().catch(() => undefined), START_DELAY_MS);
  });
}

/** The update deletes the old site's files, which any other tab may still need to load. */
export async function applyUpdate(): Promise<void> {
  const { held = [] } = (await navigator.locks?.query()) ?? {};
  if (held.filter(({ name }) => name === TAB_LOCK).length > 1) {
    notify({ text: 'Close the Studio’s other tabs first, so that the update interrupts none of them.' });
  } else if (!(await isSaved())) {
    notify({ text: 'The update waits until your work is saved.' });
  } else {
    const { waiting } = useUpdate.getState();
    waiting?.addEventListener('statechange', () => waiting.state === 'activated' && location.reload());
    waiting?.postMessage({ type: 'SKIP_WAITING' });
  }
}

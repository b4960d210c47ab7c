import { FEATURES } from './features';

/** Fetches the palette, the menus and what features ask for once the user starts, so that no key is typed before they open. */
export function preloadOnFirstUse(): void {
  const listening = new AbortController();
  const preload = (): void => {
    listening.abort();
    // One that fails is reported when it is needed.
    void Promise.allSettled([
      import('./Palette'),
      import('../ui/Menu'),
      ...FEATURES.map((feature) => feature.preload?.()),
    ]);
  };
  for (const type of ['pointerdown', 'keydown']) {
    window.addEventListener(type, preload, { capture: true, signal: listening.signal });
  }
}

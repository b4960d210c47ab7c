import react from '@vitejs/plugin-react';
import { defineConfig, type Plugin } from 'vite';
import { VitePWA } from 'vite-plugin-pwa';

/** Monaco writes its themes as inline styles, and draws squiggles with `data:` images. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "worker-src 'self'",
  "connect-src 'self'",
  "manifest-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  "img-src 'self' data:",
  "font-src 'self' data:",
  "base-uri 'none'",
  "form-action 'none'",
].join('; ');

/** In the page itself, so that it holds on any static host. The development server needs inline scripts. */
function contentSecurityPolicy(): Plugin {
  const meta = `<meta http-equiv="Content-Security-Policy" content="${POLICY}" />`;
  return {
    name: 'content-security-policy',
    apply: 'build',
    transformIndexHtml: (html) => html.replace(/<meta charset[^>]*>/, `$&\n    ${meta}`),
  };
}

/** The sample needs few of the built-in headers, so a worker fetches the rest: see `src/engine/service/headers.ts`. */
function headersOnDemand(): Plugin {
  const EMPTY = '\0no-headers';
  return {
    name: 'headers-on-demand',
    enforce: 'pre',
    resolveId: (id, importer) => (id === './library' && importer?.endsWith('/headers/built-in.ts') ? EMPTY : undefined),
    load: (id) => (id === EMPTY ? 'export const LIBRARY = {};' : undefined),
  };
}

/**
 * Monaco's modules take some 150 ms to run. Its chunk waits for a new task between two of them whenever it has had the
 * thread for a while, which is safe since each needs only those before it.
 */
function monacoInTurns(): Plugin {
  const prelude = `let turnEnds = 0;
    const endTurn = () => new Promise((resume) => {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = () => {
        port1.close();
        turnEnds = performance.now() + 8;
        resume();
      };
      port2.postMessage(0);
    });`;
  return {
    name: 'monaco-in-turns',
    // A mere marker, but for its stack V8 may parse the whole chunk again, which takes 100 ms.
    transform: {
      filter: { id: /monaco-editor\/.*\/contextkey\.js$/ },
      handler: (code) => code.replace('_parseError = new Error()', '_parseError = Object.create(Error.prototype)'),
    },
    renderChunk: {
      order: 'pre',
      handler(code, { name, moduleIds, modules }) {
        if (name !== 'CodeEditor') return undefined;
        const pieces = [prelude];
        let at = 0;
        for (const id of moduleIds) {
          const own = id.includes('/monaco-editor/') && modules[id].code?.trim();
          if (!own) continue;
          const start = code.indexOf(own, at);
          if (start < 0) this.error(`${id} was not found in the editor's chunk.`);
          pieces.push(code.slice(at, start), 'if (performance.now() > turnEnds) await endTurn();', own);
          at = start + own.length;
        }
        return [...pieces, code.slice(at)].join('\n');
      },
    },
  };
}

/** Keeps the site offline and private. */
function offlinePlugins(): Plugin[] {
  const serviceWorker = VitePWA({
    registerType: 'prompt',
    // src/studio/features/offline does it, once the first compile is done.
    injectRegister: false,
    includeManifestIcons: false,
    manifest: {
      name: 'SCL Studio',
      short_name: 'SCL Studio',
      theme_color: '#2458d3',
      icons: [{ src: 'icon.svg', sizes: 'any', type: 'image/svg+xml' }],
    },
    workbox: {
      globPatterns: ['**/*.{html,js,css,svg,ttf,woff2}'],
      maximumFileSizeToCacheInBytes: 16 * 2 ** 20,
      // The page of the first visit must get its lazy chunks from the cache too.
      clientsClaim: true,
      ignoreURLParametersMatching: [/.*/],
      // Other addresses under the site's folder belong to the host.
      navigateFallback: null,
      inlineWorkboxRuntime: true,
    },
  });
  return [contentSecurityPolicy(), ...serviceWorker];
}

export default defineConfig({
  // Relative addresses let the site run from any folder of any static host.
  base: './',
  plugins: [react(), monacoInTurns(), offlinePlugins()],
  // Module workers can load the generator and the wizards when they are first needed.
  worker: { format: 'es', plugins: () => [headersOnDemand()] },
  build: {
    outDir: process.env.SCL_SITE ?? 'dist/site',
    emptyOutDir: true,
    target: 'es2023',
    reportCompressedSize: false,
    // Monaco is one large chunk, which loads after the tree is usable.
    chunkSizeWarningLimit: 4000,
  },
});

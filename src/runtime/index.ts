/** The runtime as users get it: one folder, with the ports beneath it. */

import { runtimeSources } from './sources';

/** Users' build files list these names, so what any IM needs joins one of them. Headers and ports keep their own. */
const SHIPPED_NAMES: Record<string, string> = {
  'link/calling.c': 'srcall.c',
  'link/connecting.c': 'srhost.c',
  'link/console-text.c': 'srconsole.c',
  'link/crc.c': 'srcrc.c',
  'link/devices.c': 'srlink.c',
  'link/echoes.c': 'srecho.c',
  'link/errors.c': 'srerror.c',
  'link/explanations.c': 'srerror.c',
  'link/frames.c': 'srframe.c',
  'link/pacing.c': 'srframe.c',
  'link/serving.c': 'srserve.c',
  'link/sessions.c': 'srlink.c',
  'values/callbacks.c': 'srcallback.c',
  'values/callers-memory.c': 'srblock.c',
  'values/checked-copies.c': 'srblock.c',
  'values/floats.c': 'srfloat.c',
  'values/formulas.c': 'srcount.c',
  'values/heap-copies.c': 'srpool.c',
  'values/integers.c': 'srnumber.c',
  'values/opaque-pointers.c': 'sraddress.c',
  'values/pointers.c': 'srblock.c',
  'values/pool.c': 'srpool.c',
  'values/retained-pointers.c': 'srretain.c',
  'values/strings.c': 'srstring.c',
  'values/struct-tails.c': 'srtail.c',
  'values/terminated.c': 'srcount.c',
  'values/variadic.c': 'srstring.c',
  'shared/arena.c': 'srshared.c',
  'shared/at-host.c': 'srshared.c',
  'shared/at-target.c': 'srshared.c',
  'shared/changes.c': 'srshared.c',
  'shared/devices.c': 'srshared.c',
  'shared/leaves.c': 'srshared.c',
  'shared/readable.c': 'srreadable.c',
  'shared/references.c': 'srshared.c',
  'features/messages.c': 'srmessage.c',
  'features/printf.c': 'srformat.c',
  'features/test-checks.c': 'srchecks.c',
  'features/test-units.c': 'srtest.c',
  'features/tracing.c': 'srtrace.c',
  'features/variables.c': 'srvariable.c',
  'features/variables-at-host.c': 'srvariable.c',
  'features/watching.c': 'srvariable.c',
};

function shippedName(path: string): string {
  if (path.startsWith('ports/')) return path;
  const name = path.endsWith('.h') ? path.slice(path.lastIndexOf('/') + 1) : SHIPPED_NAMES[path];
  if (!name) throw new Error(`src/runtime/${path} needs a row in SHIPPED_NAMES.`);
  return name;
}

/** The runtime's sources, by their paths under `runtime/`, in the order of those. */
export function runtimeFiles(): Map<string, string> {
  const files = new Map<string, string>();
  for (const [path, text] of runtimeSources()) {
    // These ship only in `firmware/`, which has the settings that they need.
    if (path.startsWith('ports/boards/')) continue;
    const name = shippedName(path);
    files.set(name, files.has(name) ? `${files.get(name)}\n${text}` : text);
  }
  return new Map([...files].sort(([a], [b]) => (a < b ? -1 : 1)));
}

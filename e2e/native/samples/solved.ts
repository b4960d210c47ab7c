/** The sample workspace, with its exercises solved. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const SAMPLES = fileURLToPath(new URL('../../../samples', import.meta.url));

/** What each exercise's wizard writes, by header. */
export const SOLUTIONS: Record<string, string[]> = {
  'Capture/Functions.h': ['scl_function(f_sclwiz_capture_ex)'],
  'Qualification/Casting.h': ['scl_cast(f_sclwiz_cast_ex.pcast, enum_types *)'],
  'Qualification/FunctionCallbacks.h': [
    'scl_ptr_flist(f_sclwiz_funcptr_ex_1.pFunc1, "MyCallback1")',
    'scl_ptr_flist(f_sclwiz_funcptr_ex_2.pFunc2, f_candidate_1, f_candidate_2, f_candidate_3, f_candidate_4, f_candidate_5)',
  ],
  'Qualification/Pointers.h': ['scl_ptr_sized(f_sclwiz_sizedptr_ex.pstr, "IN", "PRIVATE", MAX_SIZE, size)'],
  'Qualification/Strings.h': ['scl_string(f_sclwiz_string_ex.pstr, MAX_STRING_SIZE)'],
  'Qualification/Unions.h': [
    'scl_union(f_sclwiz_union_ex.u, disc)',
    'scl_union_activate(f_sclwiz_union_ex.u, m_intptr, UNION_DISC_INTPTR)',
    'scl_union_activate(f_sclwiz_union_ex.u, m_charptr, UNION_DISC_CHARPTR)',
    'scl_union_activate(f_sclwiz_union_ex.u, m_floatptr, UNION_DISC_FLOATPTR)',
  ],
  'Qualification/Values.h': ['scl_values(f_sclwiz_values_ex.val, HDR_10, HDR_11, HDR_12, HDR_13, HDR_14, HDR_15)'],
};

function filesEndingIn(suffix: string): string[] {
  const paths = readdirSync(SAMPLES, { recursive: true, encoding: 'utf8' });
  return paths.filter((path) => path.endsWith(suffix) && !path.startsWith('oven')).sort();
}

/** The target's implementation without what needs an IM, as absolute paths. The sources include the headers by their bare names. */
export function sampleSources(): string[] {
  return filesEndingIn('.c')
    .filter((path) => path.startsWith('target'))
    .map((path) => join(SAMPLES, path));
}

/** The text of each header as it ships, by its path under `samples/`. All are top-level. */
export function sampleHeaders(): Record<string, string> {
  return Object.fromEntries(filesEndingIn('.h').map((path) => [path, readFileSync(join(SAMPLES, path), 'utf8')]));
}

/** With `hideOverlays`, the types that only casts use stand under `#ifdef _SCL`, where no C compiler sees them. */
export function solvedHeaders({ hideOverlays = false } = {}): Record<string, string> {
  const solved = Object.entries(sampleHeaders()).map(([path, text]) => {
    const pragmas = (SOLUTIONS[path] ?? []).map((pragma) => `#pragma ${pragma}\n`).join('');
    const added = text.replace(/#endif\n\n#endif\n$/, (end) => pragmas + end);
    const overlays = /\/\* Overlay types.*End of the overlay types\. \*\/\n/s;
    return [path, hideOverlays ? added.replace(overlays, '#ifdef _SCL\n$&#endif\n') : added];
  });
  return Object.fromEntries(solved);
}

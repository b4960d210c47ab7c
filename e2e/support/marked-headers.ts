/** Headers that each declare a marker, so that preprocessed text shows which were read, and in what order. */

export const CAPTURE = 'int f(void);\n#pragma scl_function(f)\n';

export const header = (mark: string, ...lines: string[]) =>
  `#pragma once\n${lines.join('\n')}\nextern int mark_${mark};\n`;

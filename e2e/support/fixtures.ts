import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './run';

export const FIXTURES = join(ROOT, 'e2e/native/fixtures');

/** The files of folders under fixtures/, by name. */
export const fixture = (...folders: string[]) =>
  Object.fromEntries(
    folders.flatMap((folder) =>
      readdirSync(join(FIXTURES, folder)).map((name) => [name, readFileSync(join(FIXTURES, folder, name), 'utf8')]),
    ),
  );

/** A host program. Failed calls print their function and status, and the program goes on. */
export const hostProgram = (header: string, body: string, before = '') => `
#define _GNU_SOURCE
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>
#include "sr.h"
#include "${header}"
static void failed(const char *function, srStatus status, const char *cause) { (void)status; printf("%s: %s\\n", function, cause); }
${before}
int main(void) {
  setvbuf(stdout, 0, _IOLBF, 0);
  srSetErrorHandler(failed);
  ${body}
  return 0;
}
`;

export const lines = (text: string) => text.trimEnd().split('\n');

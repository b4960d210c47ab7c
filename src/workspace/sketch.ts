/** An Arduino sketch has no build file. It is C++, and its headers count on an Arduino.h that lies in the IDE. */
import { baseName } from '../c/source/file-system';
import { hasSketch } from '../project/guess/chips';
import { STAND_IN_FOLDER } from '../project/guess/includes';
import { isAside } from '../project/model/ownership';
import { withGuessedDirectories } from './stand-ins';
import type { Workspace, WorkspaceChange } from './workspace';

const CORE = 'Arduino.h';

const STAND_IN = `/* A stand-in for the core's header, which the firmware is built with. Add what else your headers need of it. */
#pragma once
#include <math.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>

typedef uint8_t byte;
typedef bool boolean;
typedef unsigned int word;

class __FlashStringHelper;
class HardwareSerial;
class Print;
class Stream;
class String;

#define PROGMEM
#define LOW 0
#define HIGH 1
`;

/** What makes the headers compile as the IDE has them. */
export function asSketch({ files, settings }: Workspace): WorkspaceChange | undefined {
  const paths = [...files.keys()];
  if (!hasSketch(files)) return undefined;
  const compile = {
    ...settings.compile,
    language: 'c++' as const,
    defines: [...settings.compile.defines, 'ARDUINO=10819'],
  };
  if (paths.some((path) => baseName(path) === CORE && !isAside(path.replace(/^[^/]*/, ''))))
    return { settings: { ...settings, compile } };
  const preincludes = [...new Set([CORE, ...compile.preincludes])];
  return {
    write: new Map([[`${STAND_IN_FOLDER}/${CORE}`, new TextEncoder().encode(STAND_IN)]]),
    settings: withGuessedDirectories({ ...settings, compile: { ...compile, preincludes } }, [STAND_IN_FOLDER]),
  };
}

/** Tells a project's own files from an SDK's, by the names that folders commonly have. */
import { directoryOf } from '../../c/source/file-system';

const folders = (...names: string[]): RegExp => new RegExp(`(?:^|/)(?:${names.join('|')})/`, 'i');

const VENDOR = folders(
  '[^/]*sdk[^/]*|cmsis[^/]*|[^/]*(?:hal|ll|std_?periph)[_-](?:driver|lib)[^/]*|drivers/bsp|fwlib|rte',
  'middlewares?|(?:third|3rd)[_-]?party|vendors?|extern(?:al)?s?|libs?|librar(?:y|ies)|_?deps|submodules|managed_components',
  '(?:freertos|threadx|rt-thread|ucos|chibios|libopencm3|esp-idf)[^/]*|zephyr',
);
/** What projects copy in among their own headers. */
const VENDORS_FILE = /(?:^|\/)(?:core_(?:cm|sc\d|armv8)\w*|cmsis_\w+|(?:mpu|cachel1|pmu)_armv\d|SEGGER_\w+)\.h$/;
const ASIDE = folders(
  '(?:[^/]*[_-])?(?:examples?|samples?|demos?|(?:unit_?)?tests?|templates?|mocks?|stubs?|fakes?)',
  '(?:tests?|templates?)[_-][^/]*|testing|projects|docs?|host|tools|bazel',
);
const OUTPUT = folders('(?:cmake-)?build(?:[_.-][^/]*)?|_build|CMakeFiles|\\.pio');

/** Each takes a path from the project's root. */
export const isVendors = (path: string): boolean => VENDOR.test(path) || VENDORS_FILE.test(path);
export const isGenerated = (path: string): boolean => OUTPUT.test(path);
/** In a test, an example or a template, which has a configuration of its own. */
export const isAside = (path: string): boolean => ASIDE.test(path);

/** What build tools and IDEs call the subfolder of a project that they keep their files in. */
const TOOL_FOLDER =
  /\/(?:(?:cmake-)?build(?:[_.-][^/]*)?(?:\/[^/]+)?|out|debug|release|mdk(?:-?arm|\d)?|keil\d?|uvision\d?|ewarm|iar|(?:arm)?gcc|arm\d(?:_no_packs)?|stm32cubeide|(?:sw4stm32|truestudio)(?:\/[^/]+)?)$/i;

/** The folder of the project that a build file is for. */
export function homeOf(file: string): string {
  return directoryOf(file).replace(TOOL_FOLDER, '') || '/';
}

export const isMain = (path: string): boolean => /(?:^|\/)main\.(?:c|cc|cpp)$/.test(path);

/** A sketch beside such a file is for some other board. Arduino's core and PlatformIO's sketches have a `main.cpp`. */
export const hasOwnMain = (paths: readonly string[]): boolean =>
  paths.some(
    (path) => /(?:^|\/)main\.c$/.test(path) && ![isVendors, isAside].some((is) => is(path.replace(/^[^/]*/, ''))),
  );

/** The folder of the project that has this `main.c`. */
export const programFolder = (main: string): string =>
  directoryOf(main).replace(/(?:^|\/)(?:core\/)?(?:src|sources?|user|app|main)$/i, '') || '.';

/** The versions of a stored record and of an exported settings file. Each has the lowest whose readers understand it. */
import type { Settings } from './settings';

export const NEWEST_VERSION = 2;

/** Version 2 adds the project, the board, the Python package, the preset xtensa and the Watch panel's list. */
const IN_VERSION_1 = {
  settings: ['compile', 'im', 'pragmaPlacement'],
  im: [
    'name',
    'suffix',
    'defaultMode',
    'modes',
    'maxPayload',
    'stripPath',
    'disableAccessClass',
    'suppressExceptionHandling',
    'prototypeTag',
  ],
};

const hasOnly = (values: object, keys: string[]): boolean =>
  Object.entries(values).every(([key, value]) => value === undefined || keys.includes(key));

export const versionFor = (settings: Settings): number =>
  settings.compile.target !== 'xtensa' &&
  hasOnly(settings, IN_VERSION_1.settings) &&
  hasOnly(settings.im, IN_VERSION_1.im)
    ? 1
    : NEWEST_VERSION;

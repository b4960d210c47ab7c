/** What a page may know of `firmware/` without loading the generator. */
export type { Cause, Cost, Estimate } from './estimate';
export * from './links';
export { boardOf, RUNTIME_SETTINGS, type SettingName } from './settings';

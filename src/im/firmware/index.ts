/** What a page may know of `firmware/` without loading the generator. */
export type { Cost, Estimate } from './estimate';
export * from './links';
export { boardOf } from './settings';

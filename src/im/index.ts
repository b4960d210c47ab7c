/** The generator: a database to C sources, build files and a zip. */

export * from './generate';
export * from './options';
export type { Linking } from './options/linking';
export { zipFiles } from './package/zip';
export { fileNames } from './source/conventions';

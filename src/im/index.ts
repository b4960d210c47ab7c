/** The generator: a database to C sources, build files and a zip. */

export { runtimeFiles } from '../runtime';
export * from './generate';
export * from './options';
export { zipFiles } from './package/zip';
export { type FileNames, fileNames } from './source/conventions';

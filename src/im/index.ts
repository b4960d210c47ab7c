/** The generator: a database to C sources, build files and a zip. */
export * from './generate';
export * from './options';
export { runtimeFiles } from './package/runtime';
export { zipFiles } from './package/zip';
export { type FileNames, fileNames } from './source/conventions';

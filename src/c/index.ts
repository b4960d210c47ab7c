/** The C and C++ front end: text to declarations. */
export * from './compiler';
export * from './diagnostics/diagnostic';
export { BUILT_IN_DIRECTORY, builtInHeader, isBuiltInPath, isStandardHeader } from './headers/built-in';
export * from './layout/sizes';
export * from './model/print';
export * from './model/queries';
export type * from './model/types';
export type * from './model/unit';
export * from './options/options';
export * from './options/presets';
export * from './options/target';
export * from './source/encoding';
export * from './source/file-system';
export * from './source/span';
export * from './source/writing';
export * from './unit/inspect';

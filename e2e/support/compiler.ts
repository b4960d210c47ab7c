/** The PC's compiler for the tests in native/compilers: gcc under `npm test`, clang under `npm run test:platforms`. */
export const CC = process.env.SCL_CC === 'clang' ? 'clang' : 'gcc';
export const CXX = CC === 'clang' ? 'clang++' : 'g++';

/** Build files, read for a project's target, flags and sources. */
export { readFirst, survey } from './find';
export { NothingCompiled, type Project, ProjectError } from './model/project';
export { projectIfReadable, readProject } from './read';

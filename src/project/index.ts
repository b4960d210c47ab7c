/** Build files, read for a project's target, flags and sources. */
export { type Project, ProjectError } from './model/project';
export { readProject } from './read';

/** What a project says of `--link` and `--rtos`. */
import { boardOf, findLink, hazardOf, rtosFor, Survey, whyNotLink } from '../../board';
import type { ProjectFiles } from '../../board/survey/survey';
import { parseLink } from '../../im/firmware/links';
import type { ImOptions } from '../../im/options';
import { UsageError } from './command';

/** Refuses a link that the project lacks, and gives the options the project's RTOS unless they name one. */
export function fittedToProject(options: ImOptions, link: string, project: ProjectFiles): ImOptions {
  // The generator has the words for what is no link at all.
  if ('refusal' in parseLink(link)) return options;
  const board = boardOf(new Survey(project));
  const refusal = whyNotLink(board, link);
  if (refusal) throw new UsageError(refusal);
  const found = findLink(board, link);
  const rtos = options.rtos ?? rtosFor(board, link);
  const hazard = found && hazardOf(found, rtos);
  if (hazard && !project.options.noWarnings) process.stderr.write(`scl build: warning: ${hazard}\n`);
  return { ...options, rtos };
}

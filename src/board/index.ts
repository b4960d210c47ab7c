/** From a project's files: its links, its RTOS and its chip, and the edits that add `firmware/` to it. */
import type { Board } from './survey/board';
import { linksOf, platformOf, rtosOf } from './survey/links';
import { memoryOf } from './survey/memory';
import { chipOf, probeServers } from './survey/probe';
import type { Survey } from './survey/survey';

export { type Added, type Changes, changesFor, type Plan, planFor } from './edits/plan';
export type { Step } from './edits/steps';
export * from './survey/board';
export { definedInCxx } from './survey/linkage';
export { Survey } from './survey/survey';

export function boardOf(survey: Survey): Board {
  const platform = platformOf(survey);
  const chip = chipOf(survey, platform);
  const memory = memoryOf(survey, chip);
  const links = linksOf(survey, platform);
  const isFirmware = (survey.entry ?? survey.input.project) && (platform || survey.input.options.target !== 'default');
  return {
    main: survey.entry?.source.path,
    root: survey.root,
    platform,
    chip,
    memory,
    links,
    suggested: isFirmware ? links[0]?.link : undefined,
    rtos: rtosOf(survey, platform),
    probeServers: probeServers(survey, chip, memory),
  };
}

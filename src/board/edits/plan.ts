/** All that adds `firmware/` to a project: where its files go, and the lines that call and compile them. */
import { baseName } from '../../c/source/file-system';
import { HOST_FOLDER, isForHost, isGeneratedText } from '../../im/generated';
import type { Rtos } from '../../im/options';
import { below, folderOf, inFolder, isSource } from '../../project/model/paths';
import type { FoundLink, Platform } from '../survey/board';
import { DEFAULT_BAUD } from '../survey/links';
import type { Survey } from '../survey/survey';
import { type BuildPlan, buildPlan, pathFrom } from './builds';
import { BY_HAND, programSpots } from './program';
import { afterLine, hasMarks, type Step, withSteps } from './steps';

/** What was generated. */
interface Firmware {
  /** The IM's. */
  name: string;
  files: readonly string[];
  rtos: Rtos;
  link?: FoundLink;
}

export interface Plan {
  folder: string;
  steps: Step[];
  /** Why the files cannot go there. */
  refusal?: string;
}

/** New bytes by path, and undefined for a file that goes. */
export type Changes = Map<string, Uint8Array | undefined>;

/** Trying a Makefile takes as long as reading it. */
const builds = new WeakMap<Survey, BuildPlan>();

export function planFor(survey: Survey, platform: Platform | undefined, firmware: Firmware): Plan {
  const { entry } = survey;
  const sources = firmware.files.filter(isSource);
  const build = builds.get(survey) ?? (entry && buildPlan({ survey, platform, main: entry.source.path }));
  if (build) builds.set(survey, build);
  const folder = build?.folder ?? inFolder(survey.root, 'firmware');
  const spots = entry ? programSpots(survey, entry) : BY_HAND;
  const header = pathFrom(folderOf(spots.include.path ?? ''), inFolder(folder, `${firmware.name}Firmware.h`));
  const [kind, port] = firmware.link?.link.split(':') ?? [];
  const call = (name: string, line: string, spot: Omit<Step, 'line'>): Step => {
    const present = survey.callOf(name);
    return { ...spot, line: present ?? line, done: present !== undefined };
  };
  const [start, poll] = [`${firmware.name}IMStart`, `${firmware.name}IMPoll`];
  const isIdleStream = kind === 'arduino' && firmware.link?.idle;
  const has = ({ path, line = '' }: Step): boolean =>
    survey
      .text(path)
      .split(/\r\n?|\n/)
      .some((each) => each.trim().startsWith(line));
  const steps: Step[] = [
    { ...spots.include, line: `#include "${header}"` },
    ...(isIdleStream ? [call(`${port}\\.begin`, `${port}.begin(${DEFAULT_BAUD});`, spots.start)] : []),
    call(start, `${start}();`, spots.start),
    ...(firmware.rtos === 'none' ? [call(poll, `${spots.needsLoop ? 'for (;;) ' : ''}${poll}();`, spots.poll)] : []),
    ...(kind === 'zephyr' ? zephyrSteps(survey) : []),
    ...(build?.steps({ sources }) ?? [
      {
        words: `Add ${sources.map((name) => `firmware/${name}`).join(' and ')} to the build’s sources, with its own flags.`,
      },
    ]),
    ...firmware.files
      .filter((name) => name.endsWith('.ldflags'))
      .flatMap(
        (name) =>
          build?.linkWith?.(name) ?? {
            line: `@${pathFrom(survey.root, inFolder(folder, name))}`,
            words: 'Add this to the command that links.',
          },
      ),
  ];
  const lineNumberOf = ({ path, place }: Step): number | undefined =>
    place &&
    survey
      .text(path)
      .slice(0, place.at)
      .split(/\r\n?|\n/).length;
  const taken = firmware.files
    .map((name) => inFolder(folder, name))
    .find((path) => survey.input.files.read(path) && !isGeneratedText(survey.text(path)));
  return {
    folder,
    steps: steps.map((step) => ({
      done: step.line !== undefined && has(step),
      lineNumber: lineNumberOf(step),
      ...step,
    })),
    refusal: taken && `The project has a file of its own at '${taken}'. Move it, or give the IM another name.`,
  };
}

function zephyrSteps(survey: Survey): Step[] {
  const [path] = survey.near(/^prj\.conf$/);
  const text = survey.text(path);
  const place = path === undefined ? undefined : afterLine(text, text.length);
  return ['SERIAL', 'UART_INTERRUPT_DRIVEN'].map((name) => ({
    line: `CONFIG_${name}=y`,
    path,
    place,
    words: 'Among the settings',
  }));
}

export interface Added {
  plan: Plan;
  /** By their names in the plan's folder. */
  files: ReadonlyMap<string, Uint8Array>;
  /** What tests on the PC need, by its paths in the zip. */
  forHost?: ReadonlyMap<string, Uint8Array>;
}

/** With no firmware, they take out all that was added. Files that would stay as they are, are left out. */
export function changesFor(survey: Survey, added?: Added): Changes {
  const { files, paths } = survey.input;
  const steps = added?.plan.steps ?? [];
  const changes: Changes = new Map();
  const isOurs = (path: string): boolean => isGeneratedText(survey.text(path));
  for (const header of paths.filter((path) => /Firmware\.h$/.test(path) && survey.owns(path) && isOurs(path))) {
    const name = baseName(header).slice(0, -'Firmware.h'.length);
    const isOfIt = (path: string): boolean => baseName(path).startsWith(name) || /^sr\w*\.h$/.test(baseName(path));
    for (const path of survey.list(folderOf(header))) if (isOfIt(path) && isOurs(path)) changes.set(path, undefined);
  }
  for (const [name, bytes] of added?.files ?? []) changes.set(inFolder(added?.plan.folder ?? '', name), bytes);
  const hostFolder = inFolder(survey.root, HOST_FOLDER);
  for (const path of paths) if (isForHost(path) && below(hostFolder, path)) changes.set(path, undefined);
  for (const [path, bytes] of added?.forHost ?? []) changes.set(inFolder(hostFolder, path), bytes);
  const edited = [
    ...survey.sources.map(({ path }) => path),
    ...survey.near(/makefile|\.(?:mk|mak|conf)$|^CMakeLists\.txt$/i),
  ];
  for (const path of new Set([
    ...edited.filter((each) => hasMarks(survey.text(each))),
    ...steps.flatMap((step) => step.path ?? []),
  ])) {
    const bytes = files.read(path);
    if (bytes)
      changes.set(
        path,
        withSteps(
          bytes,
          steps.filter((step) => step.path === path),
          steps,
        ),
      );
  }
  const isSame = (a?: Uint8Array, b?: Uint8Array): boolean =>
    a?.length === b?.length && (a ?? []).every((byte, at) => byte === b?.[at]);
  return new Map([...changes].filter(([path, bytes]) => !isSame(bytes, files.read(path))));
}

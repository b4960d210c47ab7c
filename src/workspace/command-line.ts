/** The commands that do, in an unpacked export, what the Studio does with the workspace's settings. */
import { formatCompileArguments } from '../c/options/arguments';
import type { ImOptions } from '../im/options';
import type { Settings } from './settings';

export const COMMAND_FORMS = [
  'scl build',
  's2scompile',
  's2scompile --preprocess',
  's2scompile --no_line_commands',
  's2scompile --dependencies',
] as const;
export type CommandForm = (typeof COMMAND_FORMS)[number];

/** Double quotes suit sh, cmd and an options file alike; single ones are for what sh would expand inside them. */
function quoteArgument(word: string): string {
  if (/^[\w@%+=:,./-]+$/.test(word)) return word;
  return /[$`\\!"]/.test(word) ? `'${word.replaceAll("'", `'"'"'`)}'` : `"${word}"`;
}

const boardArguments = ({ link, rtos, runtimeSettings = {} }: ImOptions): string[] => [
  `--link=${link}`,
  ...(rtos ? [`--rtos=${rtos}`] : []),
  ...Object.entries(runtimeSettings).map(([name, value]) => `--setting=${name}=${value}`),
];

function imArguments(im: ImOptions): string[] {
  const byMode = new Map<string, string[]>();
  for (const [name, mode] of Object.entries(im.modes ?? {})) byMode.set(mode, [...(byMode.get(mode) ?? []), name]);
  return [
    `--im_name=${im.name}`,
    im.suffix !== undefined && `--im_suffix=${im.suffix}`,
    im.defaultMode !== undefined && `--default_mode=${im.defaultMode || '#'}`,
    ...[...byMode].map(([mode, names]) => `--mode=${mode}(${names.join(',')})`),
    im.maxPayload !== undefined && `--max_payload=${im.maxPayload}`,
    im.stripPath === true && '--strip_path',
    im.disableAccessClass === true && '--disable_access_class',
    im.suppressExceptionHandling === true && '--suppress_exception_handling',
    im.prototypeTag !== undefined && `--prototype=${im.prototypeTag}`,
    im.python === true && '--python',
    ...(im.link === undefined ? [] : boardArguments(im)),
  ].filter((word) => word !== false);
}

export function commandLine(form: CommandForm, settings: Settings, headers: readonly string[], output: string): string {
  const words = [
    ...formatCompileArguments(settings.compile),
    ...(form === 'scl build' ? imArguments(settings.im) : []),
    ...headers,
    ...(output === '' ? [] : [`--output=${output}`]),
  ];
  return [form, ...words.map(quoteArgument)].join(' ');
}

/** The text of a file for `--options_file`. */
export function optionsFile({ compile }: Settings): string {
  return formatCompileArguments(compile)
    .map((word) => `${quoteArgument(word)}\n`)
    .join('');
}

/** Reads a build file, an options file or a pasted log, and shows what it says before that is taken. */
import './setup.css';
import { type ReactElement, useEffect, useState } from 'react';
import { formatCompileArguments } from '../../../c/options/arguments';
import type { Flags, FlagsRequest } from '../../../engine/service/setup';
import { plural } from '../../../engine/words';
import { commonFolder } from '../../../workspace/import/plan';
import { checkSizes } from '../../../workspace/limits';
import { freeName, inFolder } from '../../../workspace/paths';
import { engine } from '../../state/worker';
import { useWorkspace } from '../../state/workspace';
import { Button, Callout } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import { Select, TextArea, TextField } from '../../ui/fields';
import { messageOf } from '../../ui/notices';
import type { DialogProps } from '../../ui/overlays';
import { pickFiles } from '../../ui/pickFiles';
import { Footer, PathList, Refusal } from '../../ui/prompts';

/** The source that is no file. */
const PASTED = '';
const QUIET_MS = 150;

export interface TakenFlags extends Flags {
  /** A build file that the workspace must keep, to follow it. */
  bytes?: Uint8Array;
}

/** Beside the project's files, so that its relative paths hold. */
function placeFor(name: string): string {
  const { files } = useWorkspace.getState();
  const path = inFolder(commonFolder(files.keys()), name);
  return freeName(
    path,
    (each) => files.has(each),
    (n) => path.replace(/(?=\.\w+$)|$/, `-${n}`),
  );
}

/** A Makefile's configuration is its goal and then its variables. */
function splitConfiguration(configuration = ''): [goal: string, variables: string] {
  const at = configuration.search(/(?:^|\s)[\w.]+=/);
  return at < 0 ? [configuration, ''] : [configuration.slice(0, at), configuration.slice(at).trim()];
}

interface Props extends DialogProps<TakenFlags> {
  /** The workspace's own build files. */
  paths: string[];
  initial?: string;
}

export function BuildFlagsDialog({ paths, initial = PASTED, onClose }: Props): ReactElement {
  const [{ project: followed }] = useState(() => useWorkspace.getState().settings);
  const [source, setSource] = useState(initial);
  const [picked, setPicked] = useState<{ file: string; bytes: Uint8Array }>();
  const [pasted, setPasted] = useState('');
  const [[name, variables], setConfiguration] = useState(
    splitConfiguration(followed?.file === initial ? followed.configuration : ''),
  );
  const [{ flags, refusal, busy }, setReading] = useState<{ flags?: TakenFlags; refusal?: string; busy?: boolean }>({});
  // Kept apart, so that the fields stay while what was typed into them is refused.
  const [choices, setChoices] = useState({ names: [name], isMake: /makefile$/i.test(initial) });

  useEffect(() => {
    const given: FlagsRequest =
      source === PASTED
        ? { file: placeFor('build.log'), bytes: new TextEncoder().encode(pasted), isPasted: true }
        : source === picked?.file
          ? picked
          : { file: source };
    if (given.isPasted && pasted.trim() === '') return setReading({});
    let wanted = true;
    async function read(): Promise<void> {
      const read = await engine.readFlags({ ...given, configuration: `${name} ${variables}`.trim() || undefined });
      if (!wanted) return;
      setReading({ flags: { ...read, bytes: given.bytes } });
      setChoices({
        names: read.project?.configurations.map((each) => splitConfiguration(each)[0]) ?? [],
        isMake: read.project?.kind === 'make',
      });
    }
    setReading((last) => ({ ...last, busy: true }));
    const timer = setTimeout(
      () => read().catch((error) => wanted && setReading({ refusal: messageOf(error) })),
      QUIET_MS,
    );
    return () => {
      wanted = false;
      clearTimeout(timer);
    };
  }, [source, picked, pasted, name, variables]);

  function choose(next: string): void {
    setSource(next);
    setConfiguration(['', '']);
    setChoices({ names: [], isMake: /makefile$/i.test(next) });
  }

  async function pick(): Promise<void> {
    const [file] = await pickFiles({});
    if (!file) return;
    try {
      checkSizes([{ path: file.name, size: file.size }]);
      const next = { file: placeFor(file.name), bytes: new Uint8Array(await file.arrayBuffer()) };
      setPicked(next);
      choose(next.file);
    } catch (error) {
      setReading({ refusal: messageOf(error) });
    }
  }

  const sources = [...new Set([...(picked ? [picked.file] : []), ...paths])].map((path) => [path, path] as const);
  const ready = busy ? undefined : flags;
  return (
    <Dialog
      title="Take Flags from a Build"
      size="medium"
      footer={<Footer action="Use These Flags" disabled={!ready} onCancel={onClose} />}
      onSubmit={() => ready && onClose(ready)}
      onClose={onClose}
    >
      <Select
        label="From"
        value={source}
        options={[...sources, [PASTED, 'A pasted build log or options']]}
        onChange={choose}
      >
        <Button onClick={pick}>Choose a File…</Button>
      </Select>
      {source === PASTED && (
        <TextArea
          label="Build log or options"
          hint="What a verbose build prints, as with make V=1, or the options of s2scompile."
          rows={4}
          value={pasted}
          onChange={setPasted}
        />
      )}
      {(choices.names.length > 1 || (refusal && name)) && (
        <Select
          label="Configuration"
          value={name || splitConfiguration(flags?.project?.configuration)[0]}
          options={[
            ...choices.names.map((each) => [each, each] as const),
            ...(refusal ? [['', 'The first'] as const] : []),
          ]}
          onChange={(next) => setConfiguration([next, variables])}
        />
      )}
      {choices.isMake && (
        <TextField
          label="Variables"
          hint="Those that you give make, as in BOARD=two DEBUG=0."
          value={variables}
          onChange={(next) => setConfiguration([name, next])}
        />
      )}
      <Refusal text={refusal} />
      {flags && (
        <PathList label="Flags to take" paths={[...formatCompileArguments(flags.options), ...flags.topLevel]} />
      )}
      {flags?.project && (
        <p className="hint">
          It compiles {plural(flags.project.sources.length, 'source')}. The settings follow this file when it changes.
        </p>
      )}
      {flags && flags.notes.length > 0 && (
        <Callout tone="warning">
          {flags.notes.map((note) => (
            <p key={note} className="build-note">
              {note}
            </p>
          ))}
        </Callout>
      )}
    </Dialog>
  );
}

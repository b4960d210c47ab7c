/** Takes options from a compile_commands.json, an options file or a pasted command line. */
import { type ReactElement, useEffect, useMemo, useState } from 'react';
import { formatCompileArguments } from '../../../c/options/arguments';
import { checkSizes } from '../../../workspace/limits';
import { Pacer } from '../../../workspace/pacing';
import { type BuildFlags, readBuildFile, readOptions } from '../../../workspace/setup/build-files';
import { useWorkspace } from '../../state/workspace';
import { Button, Callout } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import { Select, TextArea } from '../../ui/fields';
import { messageOf } from '../../ui/notices';
import type { DialogProps } from '../../ui/overlays';
import { pickFiles } from '../../ui/pickFiles';
import { Footer, PathList, Refusal } from '../../ui/prompts';

/** The source that is no file. */
const PASTED = '';

interface Reading {
  sets: { title: string; flags(): BuildFlags }[];
  refusal?: string;
}

async function read(source: string, picked: File | undefined, pasted: string): Promise<Reading['sets']> {
  const { files } = useWorkspace.getState();
  if (source === PASTED) {
    const flags = pasted.trim() === '' ? undefined : readOptions(files, '', pasted);
    return flags ? [{ title: 'Pasted', flags: () => flags }] : [];
  }
  if (source !== picked?.name)
    return new Pacer().run(readBuildFile(files, source, files.get(source) ?? new Uint8Array()));
  checkSizes([{ path: source, size: picked.size }]);
  return new Pacer().run(readBuildFile(files, source, new Uint8Array(await picked.arrayBuffer())));
}

interface Props extends DialogProps<BuildFlags> {
  /** The workspace's own build files. */
  paths: string[];
  initial?: string;
}

export function BuildFlagsDialog({ paths, initial = PASTED, onClose }: Props): ReactElement {
  const [source, setSource] = useState(initial);
  const [picked, setPicked] = useState<File>();
  const [pasted, setPasted] = useState('');
  const [{ sets, refusal }, setReading] = useState<Reading>({ sets: [] });
  const [index, setIndex] = useState('0');
  const flags = useMemo(() => sets.at(Number(index))?.flags(), [sets, index]);

  useEffect(() => {
    let wanted = true;
    setReading({ sets: [] });
    setIndex('0');
    read(source, picked, pasted).then(
      (found) => wanted && setReading({ sets: found }),
      (error) => wanted && setReading({ sets: [], refusal: messageOf(error) }),
    );
    return () => {
      wanted = false;
    };
  }, [source, picked, pasted]);

  async function pick(): Promise<void> {
    const [file] = await pickFiles({});
    if (!file) return;
    setPicked(file);
    setSource(file.name);
  }

  const sources = [...new Set([...(picked ? [picked.name] : []), ...paths])].map((path) => [path, path] as const);
  return (
    <Dialog
      title="Take Flags from a Build"
      size="medium"
      footer={<Footer action="Use These Flags" disabled={!flags} onCancel={onClose} />}
      onSubmit={() => flags && onClose(flags)}
      onClose={onClose}
    >
      <Select label="From" value={source} options={[...sources, [PASTED, 'Pasted options']]} onChange={setSource}>
        <Button onClick={pick}>Choose a File…</Button>
      </Select>
      {source === PASTED && (
        <TextArea
          label="Options"
          hint="Those of s2scompile, or a compiler’s command from a build log. You can also choose a compile_commands.json or an options file."
          rows={4}
          value={pasted}
          onChange={setPasted}
        />
      )}
      {sets.length > 1 && (
        <Select
          label="As used for"
          value={index}
          options={sets.map(({ title }, at) => [`${at}`, title])}
          onChange={setIndex}
        />
      )}
      <Refusal text={refusal} />
      {flags && (
        <PathList label="Flags to take" paths={[...formatCompileArguments(flags.options), ...flags.topLevel]} />
      )}
      {flags && flags.remarks.length > 0 && (
        <Callout tone="warning">
          {[...new Set(flags.remarks)].map((remark) => (
            <p key={remark}>{remark}</p>
          ))}
        </Callout>
      )}
    </Dialog>
  );
}

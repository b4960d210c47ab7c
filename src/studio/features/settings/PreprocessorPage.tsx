import { ArrowUp, Plus, X } from 'lucide-react';
import { type ReactElement, useId, useMemo, useState } from 'react';
import type { IncludeDirectory } from '../../../c/options/options';
import { normalizePath } from '../../../c/source/file-system';
import { foldersOf } from '../../../workspace/paths';
import { useWorkspace } from '../../state/workspace';
import { Badge, Button, IconButton } from '../../ui/controls';
import { Checkbox, TextArea } from '../../ui/fields';
import type { PageProps } from './draft';

const SWITCHES = [
  ['noStandardIncludes', 'Leave out the built-in headers'],
  ['noWarnings', 'Report no warnings'],
  ['macros', 'Keep the values of macros'],
  ['documentation', 'Keep Doxygen comments'],
] as const;

function Directories({ draft: { compile }, onChange }: PageProps): ReactElement {
  const directories = compile.includeDirectories;
  const folders = useMemo(() => ['.', ...[...foldersOf(useWorkspace.getState().files.keys())].sort()], []);
  const [typed, setTyped] = useState('');
  const list = useId();
  const set = (includeDirectories: IncludeDirectory[]): void =>
    onChange({ compile: { ...compile, includeDirectories } });
  return (
    <fieldset className="field">
      <legend className="field-label">Include directories</legend>
      <p className="hint">Searched in this order. The module does not carry headers from a system directory.</p>
      {directories.map((directory, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a row keeps the focus while its path is typed
        <div key={index} className="row settings-directory">
          <input
            className="input code"
            aria-label={`Include directory ${index + 1}`}
            list={list}
            spellCheck={false}
            value={directory.path}
            onFocus={() => setTyped(directory.path)}
            onChange={({ target: { value: path } }) => {
              setTyped(path);
              set(directories.with(index, { ...directory, path }));
            }}
          />
          {!folders.includes(normalizePath(directory.path)) && <Badge tone="warning">not found</Badge>}
          <Checkbox
            label="System"
            checked={directory.system}
            onChange={(system) => set(directories.with(index, { ...directory, system }))}
          />
          <IconButton
            label={`Search ${directory.path} earlier`}
            icon={ArrowUp}
            disabled={index === 0}
            onClick={() => set(directories.toSpliced(index - 1, 2, directory, directories[index - 1]))}
          />
          <IconButton
            label={`Remove ${directory.path}`}
            icon={X}
            onClick={() => set(directories.toSpliced(index, 1))}
          />
        </div>
      ))}
      <datalist id={list}>
        {folders
          .filter((folder) => folder.toLowerCase().includes(typed.toLowerCase()))
          .slice(0, 100)
          .map((folder) => (
            <option key={folder} value={folder} />
          ))}
      </datalist>
      <div>
        <Button icon={Plus} onClick={() => set([...directories, { path: '', system: false }])}>
          Add Directory
        </Button>
      </div>
    </fieldset>
  );
}

export function PreprocessorPage({ draft, onChange }: PageProps): ReactElement {
  return (
    <div className="settings-page">
      <Directories draft={draft} onChange={onChange} />
      <div className="stack">
        <TextArea
          label="Defines"
          hint="One a line: NAME, NAME=value or NAME(x)=text."
          rows={5}
          value={draft.defines}
          onChange={(defines) => onChange({ defines })}
        />
        <div className="settings-grid pair">
          <TextArea
            label="Undefines"
            hint="Predefined macros to remove."
            rows={2}
            value={draft.undefines}
            onChange={(undefines) => onChange({ undefines })}
          />
          <TextArea
            label="Preincludes"
            hint="Read before each header."
            rows={2}
            value={draft.preincludes}
            onChange={(preincludes) => onChange({ preincludes })}
          />
        </div>
        <div>
          {SWITCHES.map(([key, label]) => (
            <Checkbox
              key={key}
              label={label}
              checked={draft.compile[key]}
              onChange={(on) => onChange({ compile: { ...draft.compile, [key]: on } })}
            />
          ))}
        </div>
      </div>
    </div>
  );
}

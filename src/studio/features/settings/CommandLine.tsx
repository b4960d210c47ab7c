import { Check, Copy, Download } from 'lucide-react';
import { type ReactElement, useRef, useState } from 'react';
import { COMMAND_FORMS, type CommandForm, commandLine, optionsFile } from '../../../workspace/command-line';
import type { Settings } from '../../../workspace/settings';
import { useWorkspace } from '../../state/workspace';
import { Button } from '../../ui/controls';
import { download } from '../../ui/download';
import { Select } from '../../ui/fields';

export function CommandLine({ settings }: { settings: Settings }): ReactElement {
  const topLevel = useWorkspace((workspace) => workspace.topLevel);
  const [form, setForm] = useState<CommandForm>('scl build');
  const [output, setOutput] = useState('build');
  const [copied, setCopied] = useState<string>();
  const field = useRef<HTMLTextAreaElement>(null);
  const line = commandLine(form, settings, topLevel, output.trim());

  async function copy(): Promise<void> {
    try {
      await navigator.clipboard.writeText(line);
      setCopied(line);
    } catch {
      // A page on plain HTTP has no clipboard. The text is then ready for the user's own keys.
      field.current?.select();
    }
  }

  return (
    <div className="settings-command">
      <div className="row">
        <span className="field-label">Command line</span>
        <Select<CommandForm>
          bare
          label="Tool"
          value={form}
          options={COMMAND_FORMS.map((each) => [each, each])}
          onChange={setForm}
        />
        <label className="row hint">
          Output
          <input
            className="input code"
            spellCheck={false}
            value={output}
            onChange={(event) => setOutput(event.target.value)}
          />
        </label>
        <span className="grow" />
        <Button icon={Download} onClick={() => download('options.s2scompile', optionsFile(settings), 'text/plain')}>
          Options File
        </Button>
        <Button icon={copied === line ? Check : Copy} onClick={copy}>
          {copied === line ? 'Copied' : 'Copy'}
        </Button>
      </div>
      <textarea ref={field} className="input code text-area" aria-label="Command line" rows={2} readOnly value={line} />
    </div>
  );
}

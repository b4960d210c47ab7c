import { CircleCheck, Download, FolderInput } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import type { Diagnostic, Span } from '../../../c';
import { baseName } from '../../../c/source/file-system';
import type { ModulePreview, ModuleSetup } from '../../../engine/generate';
import { plural } from '../../../engine/words';
import type { ImOptions } from '../../../im/options';
import { useCompile } from '../../state/compile';
import { editSettings } from '../../state/history';
import { revealPosition } from '../../state/interfaces';
import { openAt } from '../../state/tabs';
import { useQuery } from '../../state/useQuery';
import { Slot } from '../../state/views/Slot';
import { engine } from '../../state/worker';
import { useWorkspace } from '../../state/workspace';
import { Badge, Button, Callout, Empty, ToneIcon } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import { TextField } from '../../ui/fields';
import type { DialogProps } from '../../ui/overlays';
import { Tabs } from '../../ui/Tabs';
import { useSettled } from '../../ui/useSettled';
import { BoardPage } from './board/BoardPage';
import { changeProject } from './board/changeProject';
import { downloadIm } from './commands';
import { FilePreview } from './FilePreview';
import './generate.css';
import { ModuleSwitches } from '../../state/views/ModuleSwitches';
import { MissedCalls } from './MissedCalls';
import { ModeGrid } from './ModeGrid';

const MOST_WARNINGS = 200;

export function ModuleWizard({
  options: initial,
  interfaces,
  board,
  onClose,
}: ModuleSetup & DialogProps): ReactElement {
  const [draft, setDraft] = useState(initial);
  const [payload, setPayload] = useState(String(initial.maxPayload ?? ''));
  const [tab, setTab] = useState(initial.link === undefined ? 'interfaces' : 'board');
  const options = useMemo(
    () => ({ ...draft, maxPayload: payload.trim() ? Number(payload) : undefined }),
    [draft, payload],
  );
  const settled = useSettled(options);
  const answer = useQuery(async () => ({ about: settled, ...(await engine.previewModule(settled)) }), [settled]);
  const diagnostics = useCompile((state) => state.summary?.diagnostics);
  const warnings = [
    ...(answer?.warnings ?? []),
    ...(diagnostics ?? []).filter(({ severity }) => severity === 'warning'),
  ];
  const set = (change: Partial<ImOptions>): void => setDraft({ ...draft, ...change });

  /** Options that the generator refuses are never stored. */
  async function saveAndClose(): Promise<boolean> {
    if ((await engine.previewModule(options)).errors.length > 0) return false;
    if (JSON.stringify(options) !== JSON.stringify(useWorkspace.getState().settings.im))
      editSettings('Change the module’s options', { im: options });
    onClose();
    return true;
  }

  async function leaveFor(span: Span): Promise<void> {
    if (!(await saveAndClose())) return;
    openAt(span);
    await revealPosition(span);
  }

  const refused = answer !== undefined && answer.errors.length > 0;
  const hasProject = board.main !== undefined && options.link !== undefined;
  const download = async () => (await saveAndClose()) && downloadIm(options);
  const footer = (
    <>
      <span className="grow" role="status">
        {answer && !refused && <Cost {...answer} />}
      </span>
      <Slot name="beforeGenerating" onLeave={saveAndClose} />
      <Button onClick={() => onClose()}>Cancel</Button>
      <Button aria-disabled={refused} onClick={saveAndClose}>
        Save
      </Button>
      {hasProject && (
        <Button icon={Download} aria-disabled={refused} onClick={download}>
          Download
        </Button>
      )}
      <Button type="submit" variant="primary" icon={hasProject ? FolderInput : Download} aria-disabled={refused}>
        {hasProject ? 'Add to Project…' : 'Download'}
      </Button>
    </>
  );
  const remove = () =>
    changeProject(undefined, async () => {
      onClose();
      return true;
    });
  const tabs = [
    {
      id: 'board',
      title: 'Board',
      content: <BoardPage board={board} options={draft} preview={answer} onChange={set} onRemove={remove} />,
    },
    {
      id: 'interfaces',
      title: 'Interfaces',
      content: (
        <ModeGrid
          interfaces={interfaces}
          modes={draft.modes ?? {}}
          onChange={(modes) => set({ modes: Object.keys(modes).length > 0 ? modes : undefined })}
        />
      ),
    },
    {
      id: 'generated',
      title: 'Generated Files',
      content: <FilePreview options={settled} files={answer?.files ?? []} onFollow={leaveFor} />,
    },
    {
      id: 'warnings',
      title: 'Warnings',
      badge: warnings.length > 0 && <Badge tone="warning">{warnings.length}</Badge>,
      content: <Warnings warnings={warnings} onFollow={leaveFor} />,
    },
  ];

  return (
    <Dialog
      title="Intercept Module Wizard"
      size="large"
      flush
      footer={footer}
      onSubmit={hasProject ? () => changeProject(options, saveAndClose) : download}
      onClose={onClose}
    >
      <div className="module" aria-busy={answer?.about !== options}>
        <div className="module-options">
          <TextField
            label="Name"
            hint="Its files and entry points start with this."
            value={draft.name}
            onChange={(name) => set({ name })}
          />
          <TextField
            label="Suffix"
            placeholder="IM"
            value={draft.suffix ?? ''}
            onChange={(text) => set({ suffix: text || undefined })}
          />
          <TextField
            label="Largest Payload"
            placeholder="65535"
            hint="In bytes. It caps the buffers."
            inputMode="numeric"
            value={payload}
            onChange={setPayload}
          />
          <ModuleSwitches options={draft} onChange={set} />
        </div>
        <div className="fill">
          <Tabs label="Intercept Module" tabs={tabs} selected={tab} onSelect={setTab} />
          <div className="module-errors" aria-live="polite">
            {answer?.errors.slice(0, 2).map((text) => (
              <Callout key={text} tone="error">
                {text}
              </Callout>
            ))}
            {answer && <MissedCalls preview={answer} options={options} />}
          </div>
        </div>
      </div>
    </Dialog>
  );
}

function Cost({ estimate, bufferBytes }: ModulePreview): ReactElement {
  const kib = (bytes: number): string => `${(bytes / 1024).toFixed(1)} KiB`;
  return estimate ? (
    <span className="muted">
      About <strong>{kib(estimate.flash)}</strong> of flash and <strong>{kib(estimate.ram)}</strong> of RAM
    </span>
  ) : (
    <>
      <strong>{plural(bufferBytes, 'byte')}</strong>{' '}
      <span className="muted">of buffer memory on a bare-metal target</span>
    </>
  );
}

function Warnings({ warnings, onFollow }: { warnings: Diagnostic[]; onFollow(span: Span): void }): ReactElement {
  const files = useWorkspace((workspace) => workspace.files);
  if (warnings.length === 0) return <Empty icon={CircleCheck} title="No warnings" />;
  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold no control
    <ul className="module-warnings" aria-label="Warnings" tabIndex={0}>
      {warnings.slice(0, MOST_WARNINGS).map((warning) => (
        <li key={`${warning.file} ${warning.start} ${warning.message}`}>
          <ToneIcon tone="warning" />
          <span className="grow">{warning.message}</span>
          {files.has(warning.file) && (
            <button type="button" className="link" onClick={() => onFollow(warning)}>
              {baseName(warning.file)}:{warning.line}
            </button>
          )}
        </li>
      ))}
      {warnings.length > MOST_WARNINGS && <li className="muted">The rest are in Problems.</li>}
    </ul>
  );
}

import { FileCode } from 'lucide-react';
import { type ReactElement, useId } from 'react';
import type { FilePreview, Plan, Review } from '../../../engine/wizards/choices';
import type { Settings } from '../../../workspace/settings';
import { editSettings } from '../../state/history';
import { useWorkspace } from '../../state/workspace';
import { Badge, Callout } from '../../ui/controls';

const SIGNS = { added: '+', removed: '−', same: '', kept: '', gap: '⋯' };
const MOST_MESSAGES = 3;

interface Props {
  review: Review | undefined;
  /** Why Finish or Remove did not go through. */
  refusal: Plan | undefined;
  /** What is missing is asked on a later page. */
  later: boolean;
}

/** The exact pragmas, where they will go, and what the compiler makes of them. */
export function Preview({ review, refusal, later }: Props): ReactElement {
  const plan = refusal && !review?.missing ? refusal : review?.plan;
  const inForce = refusal ? undefined : review?.inForce;
  const waiting = later ? 'The pragma shows here once the next step is filled in.' : review?.missing;
  return (
    <section className="preview" aria-label="Preview">
      <div className="row">
        <h3 className="grow">Preview</h3>
        <Placement />
      </div>
      {(inForce ?? plan?.previews)?.map((preview) => (
        <FileDiff key={preview.file} {...preview} />
      ))}
      <div className="preview-messages" aria-live="polite">
        {!plan && <p className="preview-blank">{review ? waiting : 'Compiling…'}</p>}
        {inForce && <p className="hint">This is in force now. Change a choice to replace it, or press Remove.</p>}
        {plan?.errors.slice(0, MOST_MESSAGES).map((text) => (
          <Callout key={text} tone="error">
            {text}
          </Callout>
        ))}
        {plan?.change && <Callout tone="success">{review?.effect ?? 'It compiles.'}</Callout>}
        {plan?.change &&
          plan.warnings.slice(0, MOST_MESSAGES).map((text) => (
            <Callout key={text} tone="warning">
              {text}
            </Callout>
          ))}
      </div>
    </section>
  );
}

function Placement(): ReactElement {
  const id = useId();
  const placement = useWorkspace(({ settings }) => settings.pragmaPlacement);
  return (
    <>
      <label className="hint" htmlFor={id}>
        Write to
      </label>
      <select
        id={id}
        className="input preview-placement"
        title="A setting of the workspace. A companion leaves a vendor's header untouched."
        value={placement}
        onChange={(event) =>
          editSettings('Choose where pragmas go', {
            pragmaPlacement: event.target.value as Settings['pragmaPlacement'],
          })
        }
      >
        <option value="header">the header itself</option>
        <option value="companion">a companion _scl.h</option>
      </select>
    </>
  );
}

function FileDiff({ file, isNew, lines }: FilePreview): ReactElement {
  return (
    <figure className="preview-file">
      <figcaption className="row">
        <FileCode />
        <span className="ellipsis">{file}</span>
        {isNew && <Badge tone="success">new file</Badge>}
      </figcaption>
      {lines.map(({ change, number, text }, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: lines have no identity but their place
        <div key={index} className="preview-line code" data-change={change}>
          <span className="preview-number">{number}</span>
          <span>{SIGNS[change]}</span>
          <span className="preview-text">{text}</span>
        </div>
      ))}
    </figure>
  );
}

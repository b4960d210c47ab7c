import { type ReactElement, useEffect, useRef, useState } from 'react';
import type {
  Choices,
  Plan,
  Reach,
  Review,
  WizardKind,
  WizardStart,
  WizardState,
} from '../../../engine/wizards/choices';
import { carryOut } from '../../state/carryOut';
import { useQuery } from '../../state/useQuery';
import { engine } from '../../state/worker';
import { Button } from '../../ui/controls';
import { Dialog, focusFirstControl } from '../../ui/Dialog';
import { RadioGroup, type RadioOption } from '../../ui/fields';
import { messageOf } from '../../ui/notices';
import { type DialogProps, openDialog } from '../../ui/overlays';
import { useSettled } from '../../ui/useSettled';
import { Picker, type PickerProps } from './Picker';
import { Preview } from './Preview';
import type { Browse, WizardView } from './pages/page';
import { SuggestionNote } from './SuggestionNote';
import { VIEWS } from './views';
import './wizards.css';

/** The worker's opinion of the choices, and whether it is about the newest. */
function useReview(state: WizardState): { review?: Review; current: boolean } {
  const settled = useSettled(state);
  const answer = useQuery(async () => ({ about: settled, review: await engine.reviewWizard(settled) }), [settled]);
  return { review: answer?.review, current: answer?.about === state };
}

function reachOption({ address, scope, owner, text, inForce }: Reach): RadioOption<string> {
  const labels = { field: 'This field only', member: `This member of every ${owner}`, type: `Every use of ${owner}` };
  return {
    value: address,
    label: labels[scope],
    hint: [<code key="text">{text}</code>, inForce ? ' is qualified now' : ''],
  };
}

export function WizardDialog({ start, onClose }: { start: WizardStart } & DialogProps): ReactElement {
  const { kind, nodes, reaches, facts } = start;
  const { title, Page, tall, pageCount } = VIEWS[kind] as WizardView<WizardKind>;
  const [state, setState] = useState<WizardState>({ kind, nodes, reach: start.reach, choices: start.choices });
  const [page, setPage] = useState(0);
  const [refusal, setRefusal] = useState<{ about: WizardState; plan: Plan }>();
  const { review, current } = useReview(state);
  const form = useRef<HTMLDivElement>(null);
  const finishing = useRef(false);
  // biome-ignore lint/correctness/useExhaustiveDependencies: a new page takes the keyboard
  useEffect(() => focusFirstControl(form.current), [page]);

  const pages = pageCount?.(state.choices) ?? 1;
  const isLast = page >= pages - 1;
  const set = (change: Partial<Choices[WizardKind]>): void =>
    setState((before) => ({ ...before, choices: { ...before.choices, ...change } as Choices[WizardKind] }));
  const browse: Browse = (request) => openDialog<PickerProps, string[]>(Picker, { ...request, state });

  async function finish(remove: boolean): Promise<void> {
    if (finishing.current) return;
    finishing.current = true;
    const refuse = (plan: Plan): void => setRefusal({ about: state, plan });
    try {
      if (await carryOut(() => engine.planWizard(state, remove), refuse)) onClose();
    } catch (error) {
      refuse({ title, errors: [messageOf(error)], warnings: [], previews: [] });
    }
    finishing.current = false;
  }

  const footer = (
    <>
      {reaches.some(({ address, inForce }) => inForce && address === state.reach) && (
        <Button variant="danger" title="Take these pragmas out of the header" onClick={() => finish(true)}>
          Remove
        </Button>
      )}
      <span className="grow hint">{pages > 1 && `Step ${page + 1} of ${pages}`}</span>
      <Button onClick={() => onClose()}>Cancel</Button>
      {page > 0 && <Button onClick={() => setPage(page - 1)}>Back</Button>}
      <Button type="submit" variant="primary" aria-disabled={isLast && review !== undefined && !review.plan?.change}>
        {isLast ? 'Finish' : 'Next'}
      </Button>
    </>
  );
  const subtitle = (
    <code>
      <strong className="wizard-subject">{start.name}</strong> {start.type !== start.name && start.type}
    </code>
  );

  return (
    <Dialog
      title={title}
      subtitle={subtitle}
      size="large"
      flush
      footer={footer}
      onSubmit={() => (isLast ? finish(false) : setPage(page + 1))}
      onClose={onClose}
    >
      <div className="wizard" data-tall={tall} aria-busy={!current}>
        <div ref={form} className="wizard-form">
          <Page
            choices={state.choices}
            facts={facts}
            refusals={review?.refusals ?? {}}
            selectors={review?.selectors}
            page={page}
            set={set}
            browse={browse}
          />
        </div>
        <div className="wizard-side">
          {start.suggestion && <SuggestionNote {...start.suggestion} onLeave={onClose} />}
          {kind !== 'capture' && reaches.length > 0 && (
            <RadioGroup
              label="Apply To"
              options={reaches.map(reachOption)}
              value={state.reach}
              onChange={(reach) => setState({ ...state, reach })}
            />
          )}
          <Preview review={review} refusal={refusal?.about === state ? refusal.plan : undefined} later={!isLast} />
        </div>
      </div>
    </Dialog>
  );
}

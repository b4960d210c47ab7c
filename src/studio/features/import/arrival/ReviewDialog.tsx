/** Shows what incoming files would change, and lets the user decide for each. */
import './arrival.css';
import { FolderPlus } from 'lucide-react';
import { type ReactElement, useMemo, useState } from 'react';
import { plural } from '../../../../engine/words';
import type { Choice, Difference, ImportPlan, PlanEntry } from '../../../../workspace/import/plan';
import { Diff } from '../../../state/views/Diff';
import { PathLabel, pathLabel } from '../../../state/views/PathLabel';
import { Badge, Callout, Empty, type Tone } from '../../../ui/controls';
import { Dialog } from '../../../ui/Dialog';
import { RadioGroup, type RadioOption } from '../../../ui/fields';
import type { DialogProps } from '../../../ui/overlays';
import { Footer } from '../../../ui/prompts';
import { Tree } from '../../../ui/Tree';
import { only } from '../../../ui/treeModel';

export interface Destination {
  title: string;
  plan: ImportPlan;
}

export interface ReviewProps {
  title: string;
  action: string;
  destinations: readonly Destination[];
  /** Also offers to start a workspace of their own. */
  offerNew?: boolean;
}

export type Verdict = ImportPlan | 'new';

/** In the order of the list. */
const DIFFERENCES: Record<Difference, { name: string; tone: Tone }> = {
  conflict: { name: 'changed on both sides', tone: 'warning' },
  edited: { name: 'changed by you', tone: 'violet' },
  updated: { name: 'updated', tone: 'accent' },
  gone: { name: 'no longer there', tone: 'neutral' },
  new: { name: 'new', tone: 'success' },
};

function optionsFor({ difference, merged, lostPragmas }: PlanEntry): RadioOption<Choice>[] {
  const keep: RadioOption<Choice> = { value: 'mine', label: difference === 'new' ? 'Leave out' : 'Keep mine' };
  if (difference === 'new') return [{ value: 'theirs', label: 'Add' }, keep];
  if (difference === 'gone') return [keep, { value: 'theirs', label: 'Delete' }];
  const loss = lostPragmas > 0 ? `Loses ${plural(lostPragmas, 'pragma')}` : 'Loses your edits';
  const replace: RadioOption<Choice> = { value: 'theirs', label: 'Replace' };
  if (difference === 'updated') return [replace, keep];
  if (difference === 'edited') return [keep, { ...replace, hint: loss }];
  const refusal = merged ? undefined : 'The same lines changed';
  return [
    { value: 'merged', label: 'Merge', hint: 'The new text, with your edits', refusal },
    { ...keep, hint: 'Leaves out the new text' },
    { ...replace, hint: loss },
  ];
}

function summarize({ entries, unchanged }: ImportPlan): string {
  const counts = Object.entries(DIFFERENCES).map(([difference, { name }]) => ({
    name,
    count: entries.filter((entry) => entry.difference === difference).length,
  }));
  return [...counts, { name: 'unchanged', count: unchanged }]
    .filter(({ count }) => count > 0)
    .map(({ name, count }) => `${count.toLocaleString('en')} ${name}`)
    .join(', ');
}

interface ChangesProps {
  plan: ImportPlan;
  choiceOf(entry: PlanEntry): Choice;
  onChoose(entries: readonly PlanEntry[], choice: Choice): void;
}

function Changes({ plan, choiceOf, onChoose }: ChangesProps): ReactElement {
  const rows = useMemo(
    () =>
      Object.keys(DIFFERENCES)
        .flatMap((difference) => plan.entries.filter((entry) => entry.difference === difference))
        .map((entry) => ({ id: entry.path, label: pathLabel(entry.path), level: 1, entry })),
    [plan],
  );
  const [focus, setFocus] = useState<string>();
  const entry = (rows.find(({ id }) => id === focus) ?? rows[0])?.entry;
  if (!entry) return <Empty title="Nothing differs" />;
  const choice = choiceOf(entry);
  const alike = plan.entries.filter(
    (other) => other.difference === entry.difference && (choice !== 'merged' || other.merged),
  );
  return (
    <div className="review">
      <Tree
        label="Files that differ"
        rows={rows}
        selection={only(entry.path)}
        onSelect={(selection) => setFocus(selection.focus)}
        renderLabel={(row) => <PathLabel path={row.id} />}
        detail={(row) => (
          <>
            <span className="grow" />
            {optionsFor(row.entry).find(({ value }) => value === choiceOf(row.entry))?.label}
            <Badge tone={DIFFERENCES[row.entry.difference].tone}>{DIFFERENCES[row.entry.difference].name}</Badge>
          </>
        )}
      />
      <div className="stack review-file">
        <RadioGroup
          label={entry.path}
          layout="cards"
          options={optionsFor(entry)}
          value={choice}
          onChange={(next) => onChoose([entry], next)}
        />
        <p className="row hint">
          <span className="grow">
            {choice === 'mine' ? 'What is left out, against your file:' : 'What changes in your workspace:'}
          </span>
          {alike.some((other) => choiceOf(other) !== choice) && (
            <button type="button" className="link" onClick={() => onChoose(alike, choice)}>
              The same for all {alike.length.toLocaleString('en')} of this kind
            </button>
          )}
        </p>
        <Diff label="Differences" before={entry.mine} after={choice === 'merged' ? entry.merged : entry.theirs} />
      </div>
    </div>
  );
}

export function ReviewDialog(props: ReviewProps & DialogProps<Verdict>): ReactElement {
  const { title, action, destinations, offerNew, onClose } = props;
  const [place, setPlace] = useState('0');
  const [choices, setChoices] = useState<ReadonlyMap<PlanEntry, Choice>>(new Map());
  const plan: ImportPlan | undefined = destinations[Number(place)]?.plan;
  const choiceOf = (entry: PlanEntry): Choice => choices.get(entry) ?? entry.choice;
  const places = useMemo(
    () => [
      ...destinations.map((each, index) => ({ value: `${index}`, label: each.title, hint: summarize(each.plan) })),
      { value: 'new', label: 'Start a new workspace', hint: 'This one stays as it is' },
    ],
    [destinations],
  );
  const lost = plan?.entries.reduce((sum, entry) => sum + (choiceOf(entry) === 'theirs' ? entry.lostPragmas : 0), 0);
  const submit = (): void =>
    onClose(plan ? { ...plan, entries: plan.entries.map((entry) => ({ ...entry, choice: choiceOf(entry) })) } : 'new');
  const footer = (
    <>
      {lost ? (
        <Callout tone="warning">This overwrites {plural(lost, 'pragma')} of yours. Undo takes it back.</Callout>
      ) : null}
      <span className="grow" />
      <Footer action={action} onCancel={onClose} />
    </>
  );
  return (
    <Dialog
      title={title}
      subtitle={!offerNew && places[0].hint}
      size="large"
      footer={footer}
      onSubmit={submit}
      onClose={onClose}
    >
      {offerNew && <RadioGroup label="Where to" layout="cards" options={places} value={place} onChange={setPlace} />}
      {plan ? (
        <Changes
          plan={plan}
          choiceOf={choiceOf}
          onChoose={(entries, choice) =>
            setChoices(new Map([...choices, ...entries.map((each) => [each, choice] as const)]))
          }
        />
      ) : (
        <div className="review">
          <Empty icon={FolderPlus} title="The files start a workspace of their own" />
        </div>
      )}
    </Dialog>
  );
}

import { Eraser, Plus } from 'lucide-react';
import { type ReactElement, useState } from 'react';
import { ListBox, ListBoxItem, Text } from 'react-aria-components';
import type { Choices } from '../../../../engine/wizards/choices';
import { Badge, Button } from '../../../ui/controls';
import { Checkbox, RadioGroup, type RadioOption } from '../../../ui/fields';
import { BrowseField } from './BrowseFields';
import type { PageProps } from './page';

const MODES: RadioOption<Choices['union']['mode']>[] = [
  { value: 'discriminated', label: 'Discriminated', hint: 'The value of another field selects the member.' },
  { value: 'fixed', label: 'Fixed', hint: 'The same member is always the one in use.' },
];

export function UnionPage(props: PageProps<'union'>): ReactElement {
  const { choices, set, browse } = props;
  return (
    <>
      <RadioGroup
        label="Active Member"
        layout="cards"
        options={MODES}
        value={choices.mode}
        onChange={(mode) => set({ mode })}
      />
      {choices.mode === 'discriminated' && (
        <>
          <BrowseField
            label="Discriminant Field"
            kind="discriminant"
            hint="The integer that says which member is in use. Only that member is sent."
            value={choices.discriminant}
            browse={browse}
            onChange={(discriminant) => set({ discriminant })}
          />
          <Checkbox
            label="Map Members to Values"
            hint="Without this they pair up in order: the first value with the first member, and so on."
            checked={choices.mapped}
            onChange={(mapped) => set({ mapped })}
          />
        </>
      )}
      <Members {...props} />
    </>
  );
}

function Members({ choices, facts, selectors, set, browse }: PageProps<'union'>): ReactElement {
  const { mode, mapped, values } = choices;
  const members = facts.members ?? [];
  const [highlighted, setHighlighted] = useState(0);
  const index = mode === 'fixed' ? choices.index : highlighted;
  const mapping = mode === 'discriminated' && mapped;
  const setValues = (own: string[]): void => set({ values: values.with(index, own) });

  async function add(): Promise<void> {
    const chosen = await browse({
      title: `Select Values for ${members[index].name}`,
      kind: 'value',
      ticked: [],
    });
    if (chosen) setValues([...new Set([...values[index], ...chosen])]);
  }

  function statusOf(member: number): ReactElement | ReactElement[] | string {
    if (mode === 'fixed') return member === index ? <Badge tone="success">always active</Badge> : '';
    const own = mapped ? values[member] : selectors?.[member];
    if (!own?.length) return own ? 'never sent' : '';
    return own.map((value) => (
      <span key={value} className="chip code">
        {value}
      </span>
    ));
  }

  return (
    <div className="field members">
      <span className="field-label">Members</span>
      <div className="row list-field">
        <ListBox
          className="member-list"
          aria-label="Members"
          selectionMode="single"
          selectionBehavior="replace"
          disallowEmptySelection
          escapeKeyBehavior="none"
          selectedKeys={[index]}
          onSelectionChange={([key]) => (mode === 'fixed' ? set({ index: Number(key) }) : setHighlighted(Number(key)))}
        >
          {members.map(({ name, type }, member) => (
            <ListBoxItem key={name} id={member} className="member" textValue={name}>
              <code>{name}</code>
              <span className="grow ellipsis code muted" aria-hidden>
                {type}
              </span>
              <Text slot="description" className="member-values hint" aria-hidden>
                {statusOf(member)}
              </Text>
            </ListBoxItem>
          ))}
        </ListBox>
        {mode === 'discriminated' && (
          <div className="member-buttons">
            <Button icon={Plus} disabled={!mapping} aria-haspopup="dialog" onClick={add}>
              Add
            </Button>
            <Button icon={Eraser} disabled={!mapping} onClick={() => setValues([])}>
              Clear
            </Button>
          </div>
        )}
      </div>
    </div>
  );
}

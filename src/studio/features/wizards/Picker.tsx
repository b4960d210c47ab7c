import { Ban, Folder, SearchX, Square, SquareCheck } from 'lucide-react';
import { type KeyboardEvent, type ReactElement, useEffect, useMemo, useRef, useState } from 'react';
import type { Offer, OfferKind, WizardState } from '../../../engine/wizards/choices';
import { useQuery } from '../../state/useQuery';
import { engine } from '../../state/worker';
import { Button, Callout, Empty, SearchField } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import type { DialogProps } from '../../ui/overlays';
import { Tree } from '../../ui/Tree';
import { only, type Selection, type TreeRow, toggled } from '../../ui/treeModel';
import type { PickRequest } from './pages/page';

export interface PickerProps extends PickRequest {
  state: WizardState;
}

interface OfferRow extends TreeRow {
  offer?: Offer;
}

const IF_NONE: Partial<Record<OfferKind, string>> = {
  size: 'Type a number instead.',
  value: 'Type a number instead.',
  count: 'No integer lies near this field. Choose a fixed size instead.',
  discriminant: 'No integer lies near this union. If it is a type’s, start from an interface that uses it.',
  candidate: 'No function has this prototype. Name an anonymous callback instead.',
};

const textOf = (offer: Offer): string => offer.text ?? offer.name;
/** An offer's id is its text, so that a tick outlives a search. A folder's starts with a slash. */
const isOfferId = (id: string): boolean => !id.startsWith('/');

function offerRows(offers: readonly Offer[], collapsed: ReadonlySet<string>): OfferRow[] {
  const rows = new Map<string, OfferRow>();
  for (const offer of offers) {
    const folders = offer.folders.map((label, depth) => {
      const id = `/${offer.folders.slice(0, depth + 1).join('/')}`;
      return { id, label, level: depth + 1, expanded: !collapsed.has(id) };
    });
    const way: OfferRow[] = [...folders, { id: textOf(offer), label: offer.name, level: folders.length + 1, offer }];
    for (const row of way) {
      if (!rows.has(row.id)) rows.set(row.id, row);
      if (row.expanded === false) break;
    }
  }
  return [...rows.values()];
}

function bestMatch(offers: readonly Offer[], search: string): Offer | undefined {
  const usable = offers.filter(({ refusal }) => !refusal);
  return usable.find(({ name }) => name.toLowerCase() === search.toLowerCase()) ?? usable[0];
}

/** The dialog behind every browse button. It closes with the text of what was chosen. */
export function Picker({ title, kind, ticked, state, onClose }: PickerProps & DialogProps<string[]>): ReactElement {
  const [text, setText] = useState('');
  const [collapsed, setCollapsed] = useState<ReadonlySet<string>>(new Set());
  const [selection, setSelection] = useState<Selection>({ ids: new Set(ticked) });
  const list = useRef<HTMLDivElement>(null);
  const search = text.trim();
  const found = useQuery(async () => ({ search, ...(await engine.offers(state, kind, search)) }), [search]);
  const rows = useMemo(() => offerRows(found?.items ?? [], collapsed), [found, collapsed]);
  const focused = rows.find(({ id }) => id === selection.focus)?.offer;
  const chosen = ticked ? [...selection.ids].filter(isOfferId) : focused && !focused.refusal ? [textOf(focused)] : [];

  useEffect(() => {
    const best = found && bestMatch(found.items, found.search);
    if (best) setSelection(({ ids }) => (ticked ? { ids, focus: textOf(best) } : only(textOf(best))));
  }, [found, ticked]);

  /** Enter may come before the list has caught up with the typing. */
  async function accept(): Promise<void> {
    const offer =
      found?.search === search ? focused : bestMatch((await engine.offers(state, kind, search)).items, search);
    if (ticked && (chosen.length > 0 || ticked.length > 0)) onClose(chosen);
    else if (offer && !offer.refusal) onClose([textOf(offer)]);
  }

  function enterList(event: KeyboardEvent): void {
    if (event.key !== 'ArrowDown') return;
    event.preventDefault();
    list.current?.querySelector<HTMLElement>('[role=tree]')?.focus();
  }

  function icon({ id, offer }: OfferRow): ReactElement | undefined {
    if (!offer) return <Folder data-tone="neutral" />;
    if (offer.refusal) return <Ban data-tone="error" />;
    return ticked && (selection.ids.has(id) ? <SquareCheck data-tone="accent" /> : <Square data-tone="neutral" />);
  }

  const footer = (
    <>
      <span className="grow hint">{ticked && `${chosen.length} selected. Shift selects a range.`}</span>
      <Button onClick={() => onClose()}>Cancel</Button>
      <Button type="submit" variant="primary" aria-disabled={!ticked && chosen.length === 0}>
        OK
      </Button>
    </>
  );
  return (
    <Dialog title={title} footer={footer} onSubmit={accept} onClose={onClose}>
      <div className="row">
        <SearchField label="Search" value={text} onChange={setText} onKeyDown={enterList} />
      </div>
      <div ref={list} className="picker-list" aria-busy={found?.search !== search}>
        {rows.length > 0 && (
          <Tree
            label={title}
            mode={ticked ? 'checked' : 'single'}
            rows={rows}
            selection={selection}
            onSelect={({ ids, focus }) =>
              setSelection({ ids: ticked ? new Set([...ids].filter(isOfferId)) : ids, focus })
            }
            onExpand={({ id }, open) => setCollapsed(toggled(collapsed, id, !open))}
            onActivate={accept}
            icon={icon}
            renderLabel={({ label, offer }) => (offer ? <code>{label}</code> : label)}
            detail={({ offer }) => (
              <span className="ellipsis code picker-detail">{offer?.refusal ? 'does not fit' : offer?.detail}</span>
            )}
          />
        )}
        {found && rows.length === 0 && (
          <Empty icon={SearchX} title={search ? `Nothing that fits is named “${search}”` : 'Nothing fits here'}>
            <p>{IF_NONE[kind]}</p>
          </Empty>
        )}
      </div>
      {focused?.refusal && <Callout tone="error">{focused.refusal}</Callout>}
      {found?.more && <p className="hint">There are more. Type to narrow the list.</p>}
    </Dialog>
  );
}

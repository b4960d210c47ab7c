import { useCatalog } from '../../state/connection';
import './calls.css';
import { Inbox, Play, SearchX } from 'lucide-react';
import type { ReactElement } from 'react';
import { openView } from '../../state/tabs';
import { Empty } from '../../ui/controls';
import '../../state/views/live.css';
import { OwnerView } from './OwnerView';
import { UserView } from './UserView';

type Role = 'User' | 'Owner';

function LiveView({ view, name }: { view: Role; name: string }): ReactElement {
  const { catalog, loaded } = useCatalog();
  const entry = catalog?.byName.get(name);
  if (catalog && entry)
    return view === 'User' ? (
      <UserView catalog={catalog} entry={entry} />
    ) : (
      <OwnerView catalog={catalog} entry={entry} />
    );
  if (!loaded) return <Empty title="Loading…" />;
  return (
    <Empty icon={SearchX} title={catalog ? `${name} is no longer captured` : 'The headers have errors'}>
      <p>{catalog ? 'Capture it again, or close this tab.' : 'Mend those in Problems, and this view opens.'}</p>
    </Empty>
  );
}

export function openLiveView(role: Role, name: string): void {
  const title = `${role}: ${name}`;
  openView({
    id: title,
    title,
    view: { icon: role === 'User' ? Play : Inbox, content: <LiveView view={role} name={name} /> },
  });
}

import { Search } from 'lucide-react';
import type { ReactElement } from 'react';
import { runCommand } from '../state/command';
import { type Area, FIRST_PANELS, showPanel, useLayout } from '../state/layout';
import { CommandButton } from '../state/views/CommandButton';
import { Slot } from '../state/views/Slot';
import { Boundary } from '../ui/Boundary';
import { Keys } from '../ui/Keys';
import { Notices } from '../ui/notices';
import { Overlays } from '../ui/overlays';
import { Tabs } from '../ui/Tabs';
import { showKeys, showPalette } from './commands';
import { Divider, usePaneSize } from './Divider';
import { panelsIn } from './panels';
import './shell.css';

export function App(): ReactElement {
  return (
    <div className="app">
      <Toolbar />
      <main className="fill">
        <div className="columns">
          <PanelArea area="side" label="Workspace Pane" />
          <Divider area="side" label="Width of the workspace pane" />
          <Slot name="middle" />
          <Divider area="aside" label="Width of the inspector pane" />
          <PanelArea area="aside" label="Inspector Pane" />
        </div>
        <Divider area="bottom" label="Height of the bottom pane" />
        <PanelArea area="bottom" label="Bottom Pane" />
      </main>
      <footer className="status-bar">
        <Slot name="status" />
      </footer>
      <Notices />
      <Slot name="window" />
      <Overlays />
    </div>
  );
}

function Toolbar(): ReactElement {
  return (
    <header className="toolbar">
      <h1 className="brand">
        <img src="icon.svg" alt="" width={20} height={20} />
        <span>SCL Studio</span>
      </h1>
      <Slot name="pickers" />
      <span className="toolbar-rule" />
      <Slot name="toolbar" />
      <span className="grow" />
      <button type="button" className="palette-button" onClick={() => runCommand(showPalette)}>
        <Search />
        <span className="grow ellipsis">Search or run a command</span>
        <Keys keys={showPalette.keys} />
      </button>
      <CommandButton command={showKeys} variant="icon" />
    </header>
  );
}

function PanelArea({ area, label }: { area: Area; label: string }): ReactElement {
  const { size, collapsed } = usePaneSize(area);
  const wanted = useLayout((layout) => layout[area].panel);
  const panels = panelsIn(area);
  // A remembered panel may be one that this Studio does not have.
  const ids = panels.map(({ id }) => id);
  const selected = [wanted, FIRST_PANELS[area]].find((id) => ids.includes(id)) ?? ids[0];
  const tabs = panels.map(({ id, title, Content, Badge }) => ({
    id,
    title,
    badge: Badge && <Badge />,
    content: (
      <Boundary name={title}>
        <Content />
      </Boundary>
    ),
  }));
  return (
    <section
      className="area"
      data-area={area}
      data-collapsed={collapsed || undefined}
      style={collapsed ? undefined : { flexBasis: size }}
      aria-label={label}
    >
      <Tabs label={label} tabs={tabs} selected={selected} onSelect={(id) => showPanel(area, id)} />
    </section>
  );
}

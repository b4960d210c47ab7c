import { FileCode, X } from 'lucide-react';
import { lazy, type ReactElement, useEffect, useRef } from 'react';
import { useCompile } from '../../state/compile';
import { showTab } from '../../state/tabs';
import { Slot } from '../../state/views/Slot';
import { Boundary } from '../../ui/Boundary';
import { ToneIcon } from '../../ui/controls';
import { moveBetweenTabs } from '../../ui/Tabs';
import './editor.css';
import { closeTab, type EditorTab, keepTab, useEditor } from '../../state/tabs';

const CodeEditor = lazy(() => import('./monaco/CodeEditor'));

export function EditorArea(): ReactElement {
  const tabs = useEditor((state) => state.tabs);
  const active = useEditor((state) => state.tabs.find((tab) => tab.id === state.active));
  const path = active && !active.view ? active.id : undefined;
  // Monaco is large: the tree becomes usable before it starts to load.
  const compiled = useCompile((state) => state.revision > 0);
  const started = useRef(false);
  started.current ||= compiled && path !== undefined;
  return (
    <section className="fill" aria-label="Editor">
      {tabs.length > 0 && (
        <div className="tabs editor-tabs" role="tablist" aria-label="Open files" onKeyDown={moveBetweenTabs}>
          {tabs.map((tab) => (
            <TabButton key={tab.id} tab={tab} selected={tab === active} tabbable={tab === (active ?? tabs[0])} />
          ))}
        </div>
      )}
      {!active && <Slot name="home" />}
      <div className="fill" role="tabpanel" aria-label={path ?? 'File'} hidden={path === undefined}>
        <Boundary name="The editor">{started.current && <CodeEditor path={path} />}</Boundary>
      </div>
      {tabs.map(
        (tab) =>
          tab.view && (
            <div key={tab.id} className="fill" role="tabpanel" aria-label={tab.title} hidden={tab !== active}>
              <Boundary name={tab.title}>{tab.view.content}</Boundary>
            </div>
          ),
      )}
    </section>
  );
}

function TabButton({
  tab,
  selected,
  tabbable,
}: {
  tab: EditorTab;
  selected: boolean;
  tabbable: boolean;
}): ReactElement {
  const ref = useRef<HTMLButtonElement>(null);
  const broken = useCompile((state) =>
    state.summary?.diagnostics.some(({ file, severity }) => file === tab.id && severity === 'error'),
  );
  useEffect(() => {
    const button = ref.current;
    if (!selected || !button?.parentElement) return;
    // A pane that narrows, or a tab that comes or grows, pushes it out of view.
    const reveal = (): void => button.scrollIntoView({ block: 'nearest', inline: 'nearest' });
    const observer = new ResizeObserver(reveal);
    for (const each of [button.parentElement, button]) observer.observe(each);
    const unsubscribe = useEditor.subscribe(() => requestAnimationFrame(reveal));
    return () => {
      observer.disconnect();
      unsubscribe();
    };
  }, [selected]);
  const Icon = tab.view?.icon ?? FileCode;
  return (
    <button
      ref={ref}
      type="button"
      role="tab"
      className="tab"
      title={tab.view ? tab.title : tab.id}
      data-preview={tab.preview || undefined}
      aria-selected={selected}
      aria-keyshortcuts="Delete"
      tabIndex={tabbable ? 0 : -1}
      onClick={(event) => {
        if ((event.target as Element).closest('.tab-close')) closeTab(tab.id);
        else showTab(tab.id);
      }}
      onAuxClick={(event) => event.button === 1 && closeTab(tab.id)}
      onDoubleClick={() => keepTab(tab.id)}
      onKeyDown={(event) => event.key === 'Delete' && closeTab(tab.id)}
    >
      {broken ? <ToneIcon tone="error" /> : <Icon />}
      {tab.title}
      <span className="tab-close" title="Close" aria-hidden>
        <X />
      </span>
    </button>
  );
}

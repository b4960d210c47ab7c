import { Ellipsis, FolderOpen, TextSearch } from 'lucide-react';
import { type ReactElement, useDeferredValue, useEffect, useRef } from 'react';
import { enabledItems } from '../../state/command';
import { inSlot } from '../../state/slots';
import { CommandButton } from '../../state/views/CommandButton';
import { useWorkspace } from '../../state/workspace';
import { Callout, Empty, IconButton, SearchField } from '../../ui/controls';
import { openMenu } from '../../ui/overlays';
import { newFile } from './commands';
import { FileTree } from './FileTree';
import './files.css';
import { SearchResults } from './SearchResults';
import { type FileFilter, useFileTree } from './store';

const FILTERS: Record<FileFilter, string> = {
  all: 'All Files',
  'top-level': 'Top-Level Headers',
  changed: 'Changed Files',
};

function showMore(button: HTMLElement): void {
  const filters = (Object.keys(FILTERS) as FileFilter[]).map((show) => ({
    title: `Show ${FILTERS[show]}`,
    checked: show === useFileTree.getState().show,
    run: () => useFileTree.setState({ show, searching: false }),
  }));
  void openMenu('Files', button, [
    filters,
    enabledItems(['files.chooseHeaders', 'files.findIncludes']),
    enabledItems(inSlot('importCommands').flat()),
    enabledItems(inSlot('exportCommands').flat()),
  ]);
}

function NoFiles(): ReactElement {
  return (
    <Empty icon={FolderOpen} title="No files yet">
      <p>Drop headers, a folder or a zip anywhere on this window.</p>
      <CommandButton command="workspace.openHeaders" variant="primary" />
      <CommandButton command="workspace.importFolder" />
    </Empty>
  );
}

export default function FilesPanel(): ReactElement {
  const { query, searching, show } = useFileTree();
  const isEmpty = useWorkspace(({ files }) => files.size === 0);
  const compilesNothing = useWorkspace(({ topLevel }) => topLevel.length === 0);
  const shownQuery = useDeferredValue(query);
  const field = useRef<HTMLInputElement>(null);
  useEffect(() => {
    if (searching) field.current?.select();
  }, [searching]);

  return (
    <div className="fill">
      <div className="panel-tools">
        <SearchField
          ref={field}
          label={searching ? 'Search in files' : 'Filter files by name'}
          value={query}
          onChange={(text) => useFileTree.setState({ query: text })}
        />
        <IconButton
          label="Search in the files’ text"
          icon={TextSearch}
          aria-pressed={searching}
          onClick={() => useFileTree.setState({ searching: !searching })}
        />
        <CommandButton command={newFile} variant="icon" />
        <IconButton
          label="More file actions"
          icon={Ellipsis}
          aria-haspopup="menu"
          onClick={(event) => showMore(event.currentTarget)}
        />
      </div>
      {!searching && show !== 'all' && (
        <p className="files-note row hint">
          <span className="grow">{FILTERS[show]} only</span>
          <button type="button" className="link" onClick={() => useFileTree.setState({ show: 'all' })}>
            Show all
          </button>
        </p>
      )}
      {!searching && !isEmpty && compilesNothing && (
        <div className="files-note">
          <Callout>
            <p>Nothing is compiled until a header is top-level.</p>
            <CommandButton command="files.chooseHeaders" />
          </Callout>
        </div>
      )}
      {searching && <SearchResults text={query} />}
      {!searching && (isEmpty && show === 'all' ? <NoFiles /> : <FileTree filter={shownQuery} />)}
    </div>
  );
}

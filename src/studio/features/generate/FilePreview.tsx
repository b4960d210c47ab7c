import { FileCode, FileX, Folder } from 'lucide-react';
import { type ReactElement, useMemo, useRef, useState } from 'react';
import type { Span } from '../../../c';
import type { ModuleFile, ModulePreview } from '../../../engine/generate';
import type { ImOptions } from '../../../im/options';
import { useQuery } from '../../state/useQuery';
import { engine } from '../../state/worker';
import { Empty } from '../../ui/controls';
import { Tree } from '../../ui/Tree';
import { only, type TreeRow, toggled } from '../../ui/treeModel';
import { useVirtualRows } from '../../ui/useVirtualRows';

const LINE_HEIGHT = 18;

interface Props {
  options: ImOptions;
  files: ModulePreview['files'];
  onFollow(declaration: Span): void;
}

/** The module's own files come first, then its folders. A folder's id ends in a slash. */
function fileRows(paths: string[], expanded: ReadonlySet<string>): TreeRow[] {
  const rows = new Map<string, TreeRow>();
  for (const path of [
    ...paths.filter((path) => !path.includes('/')),
    ...paths.filter((path) => path.includes('/')).sort(),
  ]) {
    const names = path.split('/');
    for (const [depth, label] of names.entries()) {
      const isFolder = depth < names.length - 1;
      const id = isFolder ? `${names.slice(0, depth + 1).join('/')}/` : path;
      rows.set(id, { id, label, level: depth + 1, expanded: isFolder ? expanded.has(id) : undefined });
      if (!expanded.has(id)) break;
    }
  }
  return [...rows.values()];
}

export function FilePreview({ options, files, onFollow }: Props): ReactElement {
  const [expanded, setExpanded] = useState<ReadonlySet<string>>(new Set());
  const [chosen, setChosen] = useState<{ row?: string; file?: string }>({});
  const rows = useMemo(
    () =>
      fileRows(
        files.map(({ path }) => path),
        expanded,
      ),
    [files, expanded],
  );
  const path = (files.find((each) => each.path === chosen.file) ?? files[0])?.path;
  const file = useQuery(async () => (path ? engine.moduleFile(options, path) : undefined), [options, path]);
  if (!path) return <Empty icon={FileX} title="There are no files until the options are right" />;
  return (
    <div className="file-preview">
      <Tree
        label="Generated Files"
        rows={rows}
        selection={only(rows.some(({ id }) => id === chosen.row) ? (chosen.row ?? path) : path)}
        onSelect={({ focus }) => setChosen({ row: focus, file: focus?.endsWith('/') ? path : focus })}
        onExpand={({ id }, open) => setExpanded(toggled(expanded, id, open))}
        icon={(row) => (row.expanded === undefined ? <FileCode data-tone="accent" /> : <Folder data-tone="neutral" />)}
      />
      {file && <Listing key={file.path} file={file} onFollow={onFollow} />}
    </div>
  );
}

function kindOf(line: string): string | undefined {
  return /^\s*(\/\*|\*[\s/]|\*$)/.test(line) ? 'comment' : /^\s*#/.test(line) ? 'directive' : undefined;
}

function Listing({ file, onFollow }: { file: ModuleFile } & Pick<Props, 'onFollow'>): ReactElement {
  const ref = useRef<HTMLElement>(null);
  const lines = useMemo(() => file.text.split('\n'), [file]);
  const { first, last, scrollTo } = useVirtualRows(ref, lines.length, LINE_HEIGHT);
  return (
    <div className="fill">
      {file.links.size > 0 && (
        <div className="panel-tools">
          <select
            className="input"
            aria-label="Go to an interface’s code"
            value=""
            onChange={(event) => scrollTo(Number(event.target.value) - 1)}
          >
            <option value="">Go to an interface’s code…</option>
            {[...file.links.keys()].map((line) => (
              <option key={line} value={line}>
                {lines[line - 1].replace(/\/\*|\*\//g, '').trim()}
              </option>
            ))}
          </select>
        </div>
      )}
      {/* biome-ignore lint/a11y/noNoninteractiveTabindex: it scrolls, and may hold no control */}
      <section ref={ref} className="listing code" aria-label={file.path} tabIndex={0}>
        <div
          style={{
            paddingTop: first * LINE_HEIGHT,
            height: lines.length * LINE_HEIGHT,
            lineHeight: `${LINE_HEIGHT}px`,
          }}
        >
          {lines.slice(first, last).map((text, offset) => {
            const number = first + offset + 1;
            const declaration = file.links.get(number);
            return (
              <div key={number} className="listing-line" data-kind={kindOf(text)}>
                <span className="listing-number">{number}</span>
                {declaration ? (
                  <button
                    type="button"
                    className="link"
                    title="Save, and go to the declaration"
                    onClick={() => onFollow(declaration)}
                  >
                    {text}
                  </button>
                ) : (
                  text
                )}
              </div>
            );
          })}
        </div>
      </section>
    </div>
  );
}

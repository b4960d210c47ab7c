import { ChevronDown, ChevronRight, X } from 'lucide-react';
import { memo, type ReactElement, type ReactNode, useRef, useState } from 'react';
import { Refusal } from '../../../host/core/errors';
import type { VariableCatalog, VariableInfo } from '../../../host/core/variables';
import { IconButton, ToneIcon } from '../../ui/controls';
import { messageOf } from '../../ui/notices';
import { isNumber, removePath, seriesOf, setPlotted, useWatchList } from './list';
import { lookUp } from './paths';
import { Swatch } from './Swatch';
import { usePlot } from './store';
import { ValueCell } from './ValueCell';
import { useReading } from './values';

const PAGE = 50;
/** A struct or an array of at most so many numbers is shown whole in its own row. */
const MOST_SUMMED = 32;
const INDENT = 14;

const reveal = (row: Element | null): void => row?.scrollIntoView({ block: 'nearest' });

/** One that answers what the user has just done is brought into view. */
function Problem({ text, isAnswer }: { text?: string; isAnswer?: boolean }): ReactNode {
  if (!text) return null;
  return (
    <tr ref={isAnswer ? reveal : undefined}>
      <td colSpan={4}>
        <p className="live-problem" role="alert">
          <ToneIcon tone="error" /> {text}
        </p>
      </td>
    </tr>
  );
}

function Remove({ name, onClick }: { name: string; onClick(): void }): ReactElement {
  return <IconButton label={`Remove ${name}`} icon={X} onClick={onClick} />;
}

function SwatchOf({ name }: { name: string }): ReactNode {
  const index = seriesOf(useWatchList()).indexOf(name);
  return index >= 0 && <Swatch index={index} />;
}

interface PartProps {
  variables: VariableCatalog;
  info: VariableInfo;
  /** The part that it is in, unless it is an entry of the list. */
  outer?: string;
  depth: number;
}

function Part({ variables, info, outer, depth }: PartProps): ReactElement {
  const { path, parts, type } = info;
  const { plotted } = useWatchList();
  const row = useRef<HTMLTableRowElement>(null);
  const [listed, setListed] = useState(0);
  const [refusal, setRefusal] = useState<string>();
  const isRead = parts === 0 || (listed === 0 && variables.leaves.count(variables.find(path).id) <= MOST_SUMMED);
  const { reading, isOld } = useReading(row, isRead ? path : undefined);
  const { value, problem } = reading ?? {};
  const placeholder = reading && !problem ? 'not there' : '–';
  const name = <code className="ellipsis">{path.slice(outer?.length).replace(/^\./, '')}</code>;

  function plot(isOn: boolean): void {
    try {
      setPlotted('plotted', path, isOn);
      setRefusal(undefined);
    } catch (error) {
      setRefusal(messageOf(error));
    }
  }

  return (
    <>
      <tr ref={row} data-old={isOld || undefined}>
        <th scope="row" title={`${path}: ${type}`} style={{ paddingLeft: depth * INDENT }}>
          {parts > 0 ? (
            <button
              type="button"
              className="watch-name"
              aria-expanded={listed > 0}
              onClick={() => setListed(listed ? 0 : PAGE)}
            >
              {listed > 0 ? <ChevronDown /> : <ChevronRight />}
              {name}
            </button>
          ) : (
            <label className="watch-name">
              <input
                type="checkbox"
                aria-label={`${isNumber(info) ? 'Plot' : 'Record'} ${path}`}
                title={isNumber(info) ? 'Plot it' : 'Record it, for the cursor and the export'}
                checked={plotted.includes(path)}
                onChange={(event) => plot(event.target.checked)}
              />
              {name}
              <SwatchOf name={path} />
            </label>
          )}
        </th>
        <td>
          <ValueCell info={info} value={value} placeholder={isRead ? placeholder : ''} onRefusal={setRefusal} />
        </td>
        <td className="hint ellipsis" title={type}>
          {type}
        </td>
        <td>{outer === undefined && <Remove name={path} onClick={() => removePath(path)} />}</td>
      </tr>
      <Problem text={refusal ?? (isOld ? undefined : problem)} isAnswer={refusal !== undefined} />
      {listed > 0 &&
        variables
          .partsOf(path, 0, listed)
          .map((part) => <KeptPart key={part.path} variables={variables} info={part} outer={path} depth={depth + 1} />)}
      {listed > 0 && listed < parts && (
        <tr>
          <td colSpan={4} style={{ paddingLeft: (depth + 2) * INDENT }}>
            <button type="button" className="link" onClick={() => setListed(listed + PAGE)}>
              Show more of {path} ({(parts - listed).toLocaleString('en')} left)
            </button>
          </td>
        </tr>
      )}
    </>
  );
}

/** The same path of the same catalog is the same part. */
const KeptPart = memo(Part, (a, b) => a.variables === b.variables && a.info.path === b.info.path);

/** A row that has no variable behind it. */
function Entry(props: { name: string; note: string; onRemove(): void; children?: ReactNode }): ReactElement {
  const { name, note, onRemove, children } = props;
  return (
    <tr>
      <th scope="row" title={name}>
        <span className="watch-name watch-plain">
          <code className="ellipsis">{name}</code>
          <SwatchOf name={name} />
        </span>
      </th>
      <td>
        <span className="watch-value">{children}</span>
      </td>
      <td className="hint">{note}</td>
      <td>
        <Remove name={name} onClick={onRemove} />
      </td>
    </tr>
  );
}

function Traced({ name }: { name: string }): ReactElement {
  const value = usePlot(({ recording }) => recording.series.get(name)?.last?.value);
  return (
    <Entry name={name} note="traced" onRemove={() => setPlotted('traced', name, false)}>
      <code className="ellipsis">{value ?? '–'}</code>
    </Entry>
  );
}

function Listed({ variables, path }: { variables?: VariableCatalog; path: string }): ReactElement {
  const info = variables && lookUp(variables, path);
  if (variables && info && !(info instanceof Refusal))
    return <KeptPart variables={variables} info={{ ...info, path }} depth={0} />;
  return (
    <>
      <Entry name={path} note="" onRemove={() => removePath(path)} />
      <Problem text={info instanceof Refusal ? info.message : undefined} />
    </>
  );
}

export function WatchTable({ variables }: { variables?: VariableCatalog }): ReactElement {
  const { paths, traced } = useWatchList();
  return (
    <div className="watch-table">
      <table aria-label="Watched values">
        <thead className="eyebrow">
          <tr>
            <th>Name</th>
            <th>Value</th>
            <th>Type</th>
            <th>
              <span className="visually-hidden">Remove</span>
            </th>
          </tr>
        </thead>
        <tbody>
          {paths.map((path) => (
            <Listed key={path} variables={variables} path={path} />
          ))}
          {traced.map((name) => (
            <Traced key={name} name={name} />
          ))}
        </tbody>
      </table>
    </div>
  );
}

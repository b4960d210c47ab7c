import { useCatalog } from '../../state/connection';
import { makeRoom } from '../../state/layout';
import './tests.css';
import { Download, FlaskConical, Play, Square } from 'lucide-react';
import { type ReactElement, useEffect, useRef, useState } from 'react';
import type { Catalog } from '../../../host/core/catalog';
import { runUnits, summaryOf } from '../../../host/run-units';
import { junitXml } from '../../../host/tests/junit';
import { allUnits, parseRunSpec } from '../../../host/tests/spec';
import { notRun, type Remark, type TestResult, type TestStatus, type UnitResult } from '../../../host/tests/unit';
import { liveTarget } from '../../state/connection';
import { useWorkspace } from '../../state/workspace';
import { Badge, Button, Empty, IconButton, type Tone, ToneIcon } from '../../ui/controls';
import { download } from '../../ui/download';
import { messageOf } from '../../ui/notices';
import '../../state/views/live.css';
import { sentence, useTarget } from '../../state/target';
import { Source } from '../../state/views/Source';

const TONES: Record<TestStatus, Tone> = {
  passed: 'success',
  failed: 'error',
  'in progress': 'warning',
  'not in use': 'neutral',
};
const FORMS = { list: 'function list', cclass: 'C class', class: 'C++ class' };

function Remarks({ remarks, test }: { remarks: Remark[]; test?: TestResult }): ReactElement[] {
  const declaration = test && { file: test.origin.header, line: test.origin.line };
  return remarks.map(({ level, text, file, line }, index) => (
    // biome-ignore lint/suspicious/noArrayIndexKey: remarks are only ever added
    <p key={index} className="test-remark">
      <Badge tone={level === 'info' ? 'neutral' : level === 'warning' ? 'warning' : 'error'}>{level}</Badge>
      {file ? <Source file={file} line={line} otherwise={declaration} /> : declaration && <Source {...declaration} />}
      <code>{text}</code>
    </p>
  ));
}

function Test({ test, hasRun }: { test: TestResult; hasRun: boolean }): ReactElement {
  const { name, status, milliseconds, remarks, origin } = test;
  return (
    <li data-status={hasRun ? status : undefined}>
      <div className="row">
        <span className="test-status">
          {hasRun ? <Badge tone={TONES[status]}>{status}</Badge> : <span className="hint">not run</span>}
        </span>
        <code>{name}</code>
        {hasRun && status !== 'not in use' && <span className="hint">{milliseconds} ms</span>}
        {status === 'failed' && remarks.length === 0 && <Source file={origin.header} line={origin.line} />}
      </div>
      <Remarks remarks={remarks} test={test} />
    </li>
  );
}

function Units({ catalog }: { catalog: Catalog }): ReactElement {
  const [results, setResults] = useState<Record<string, UnitResult | undefined>>({});
  const [typed, setTyped] = useState<Record<string, string | undefined>>({});
  const [running, setRunning] = useState<AbortController>();
  const [problem, setProblem] = useState('');
  const names = allUnits(catalog).map(({ name }) => name);
  const finished = names.flatMap((name) => results[name] ?? []);

  const list = useRef<HTMLDivElement>(null);
  useEffect(() => {
    if (!running)
      list.current
        ?.querySelector('[data-status=failed], [data-status="in progress"]')
        ?.scrollIntoView({ block: 'nearest' });
  }, [running]);

  async function run(chosen: string[]): Promise<void> {
    if (running) return;
    const controller = new AbortController();
    const show = (result: UnitResult): void => setResults((all) => ({ ...all, [result.name]: result }));
    setProblem('');
    setRunning(controller);
    try {
      const requests = chosen.flatMap((name) => parseRunSpec(catalog, `${name}(${typed[name] ?? ''})`));
      const target = await liveTarget();
      if (!target) return;
      setResults((all) => Object.fromEntries(Object.entries(all).filter(([name]) => !chosen.includes(name))));
      await runUnits(target, requests, {
        signal: controller.signal,
        timeout: useTarget.getState().timeout,
        onProgress: show,
        onUnit: show,
      });
    } catch (error) {
      setProblem(sentence(messageOf(error)));
    } finally {
      setRunning(undefined);
    }
  }

  return (
    <div className="fill">
      <div className="panel-tools live-tools">
        <Button icon={running ? Square : Play} onClick={() => (running ? running.abort() : run(names))}>
          {running ? 'Cancel' : 'Run All'}
        </Button>
        <span className="hint grow" role="status">
          {running ? 'Running…' : finished.length > 0 && summaryOf(finished)}
        </span>
        <IconButton
          label="Export as JUnit XML"
          icon={Download}
          disabled={finished.length === 0}
          onClick={() => download('results.xml', junitXml(finished))}
        />
      </div>
      {problem && (
        <p className="live-problem live-inset" role="alert">
          <ToneIcon tone="error" /> {problem}
        </p>
      )}
      <div ref={list} className="test-units">
        {names.map((name) => {
          const { unit, parameters } = catalog.find(name);
          const { tests, remarks, error } = results[name] ?? notRun(catalog, { name });
          return (
            <form
              key={name}
              aria-label={name}
              onSubmit={(event) => {
                event.preventDefault();
                void run([name]);
              }}
            >
              <div className="row">
                <IconButton type="submit" label={`Run ${name}`} icon={Play} aria-disabled={running !== undefined} />
                <h3 className="code">{name}</h3>
                <span className="hint">{unit && FORMS[unit.form.kind]}</span>
                <input
                  className="input code"
                  aria-label={`Arguments of ${name}`}
                  placeholder={parameters.map((each) => each.name).join(', ') || 'name=value'}
                  title="Arguments in order, then name=value for srTestGetParam"
                  spellCheck={false}
                  value={typed[name] ?? ''}
                  onChange={(event) => setTyped({ ...typed, [name]: event.target.value })}
                />
              </div>
              <ul>
                {tests.map((test) => (
                  <Test key={test.name} test={test} hasRun={results[name] !== undefined} />
                ))}
              </ul>
              <Remarks remarks={remarks} />
              {error && <p className="live-problem">It did not run to its end: {error.text}.</p>}
            </form>
          );
        })}
      </div>
    </div>
  );
}

export default function TestsPanel(): ReactElement {
  const { catalog, loaded } = useCatalog();
  const id = useWorkspace((workspace) => workspace.id);
  useEffect(() => makeRoom(), []);
  if (catalog?.database.testUnits.length) return <Units key={id} catalog={catalog} />;
  return (
    <Empty icon={FlaskConical} title={!loaded ? 'Loading…' : catalog ? 'No test units' : 'The headers have errors'}>
      {loaded && (
        <p>
          {catalog
            ? 'Capture one with scl_test_flist, scl_test_cclass or scl_test_class.'
            : 'Mend those in Problems first.'}
        </p>
      )}
    </Empty>
  );
}

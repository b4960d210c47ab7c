/** Results as JUnit XML, in the form that CI servers read. */
import type { Remark, TestResult, UnitResult } from './unit';

/** XML 1.0 cannot hold these, even as references. */
const FORBIDDEN = /[^\t\n\r\u0020-\ud7ff\ue000-\ufffd\u{10000}-\u{10ffff}]/gu;

const escaped = (text: string, special: RegExp): string =>
  text
    .replace(FORBIDDEN, (character) => `\\x${character.charCodeAt(0).toString(16).padStart(2, '0')}`)
    .replace(special, (character) => `&#${character.charCodeAt(0)};`);

/** `content` is text, or the lines of child elements. */
function element(name: string, attributes: Record<string, string | number>, content: string | string[] = ''): string[] {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${escaped(`${value}`, /[&<>"\t\n\r]/g)}"`);
  const start = `<${name}${pairs.join('')}`;
  if (content.length === 0) return [`${start}/>`];
  if (typeof content === 'string') return [`${start}>${escaped(content, /[&<>\r]/g)}</${name}>`];
  return [`${start}>`, ...content.map((line) => `  ${line}`), `</${name}>`];
}

export const remarkLine = ({ file, line, level, text }: Remark): string =>
  `${file ? `${file}${line ? `:${line}` : ''}: ` : ''}${level}: ${text}`;

const isFailure = ({ level }: Remark): boolean => level === 'failure';
const lines = (remarks: Remark[]): string => remarks.map(remarkLine).join('\n');
const seconds = (tests: TestResult[]): string =>
  (tests.reduce((sum, test) => sum + test.milliseconds, 0) / 1000).toFixed(3);

function testCase(classname: string, test: TestResult): string[] {
  const { name, status, remarks, origin } = test;
  const failures = remarks.filter(isFailure);
  const verdicts = {
    passed: [],
    failed: element('failure', { message: failures[0]?.text ?? 'The test failed.' }, lines(failures)),
    'in progress': element(
      'error',
      { message: failures.at(-1)?.text ?? 'The test stayed in progress.' },
      lines(failures),
    ),
    'not in use': element('skipped', { message: 'Not in use.' }),
  };
  const notes = status === 'failed' || status === 'in progress' ? remarks.filter((each) => !isFailure(each)) : remarks;
  const output = notes.length > 0 ? element('system-out', {}, lines(notes)) : [];
  const place = { file: origin.header, line: origin.line };
  return element('testcase', { name, classname, time: seconds([test]), ...place }, [...verdicts[status], ...output]);
}

/** What went wrong outside any test becomes a case of its own, or a CI server would show the run as sound. */
function casesOf({ name, tests, remarks, error }: UnitResult): TestResult[] {
  const failures = remarks.filter(isFailure);
  if (error && !tests.some(({ status }) => status === 'in progress'))
    failures.push({ level: 'failure', text: `The unit did not run to its end: ${error.text}.`, file: '', line: 0 });
  if (failures.length === 0) return tests;
  return [
    ...tests,
    { name: `(${name})`, status: 'in progress', milliseconds: 0, remarks: failures, origin: tests[0].origin },
  ];
}

function counts(tests: TestResult[]): Record<string, string | number> {
  const count = (wanted: string): number => tests.filter(({ status }) => status === wanted).length;
  return {
    tests: tests.length,
    failures: count('failed'),
    errors: count('in progress'),
    skipped: count('not in use'),
    time: seconds(tests),
  };
}

/** CI servers merge what has one name, and a failure can vanish behind a pass. Repeats become `name (2)` and so on. */
function distinct(names: string[]): string[] {
  const taken = new Set(names);
  const counted = new Map<string, number>();
  return names.map((name) => {
    let count = (counted.get(name) ?? 0) + 1;
    while (count > 1 && taken.has(`${name} (${count})`)) count++;
    counted.set(name, count);
    return count > 1 ? `${name} (${count})` : name;
  });
}

export function junitXml(units: readonly UnitResult[]): string {
  const suiteNames = distinct(units.map(({ suite, name }) => [...suite.split('/').filter(Boolean), name].join('.')));
  const suites = units.flatMap((unit, index) => {
    const name = suiteNames[index];
    const cases = casesOf(unit);
    const caseNames = distinct(cases.map((test) => test.name));
    const output = unit.remarks.length > 0 ? element('system-out', {}, lines(unit.remarks)) : [];
    return element('testsuite', { name, ...counts(cases) }, [
      ...cases.flatMap((test, at) => testCase(name, { ...test, name: caseNames[at] })),
      ...output,
    ]);
  });
  return `<?xml version="1.0" encoding="UTF-8"?>\n${element('testsuites', counts(units.flatMap(casesOf)), suites).join('\n')}\n`;
}

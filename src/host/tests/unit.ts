/** Runs one test unit, and gathers its reports: "Messages and test units" in docs/protocol.md. */
import type { Origin } from '../../database/database';
import type { PayloadNode } from '../../scl/language/payload';
import { Operation, ReportKind } from '../../wire/protocol';
import { type Reader, Writer } from '../codec/bytes';
import { Exchange } from '../codec/exchange';
import type { Context } from '../codec/scalars';
import type { Catalog, Entry } from '../core/catalog';
import { CallError, type FailureCode, hasCode, Refusal } from '../core/errors';
import { type Input, type Inputs, isRecord } from '../core/json';
import type { Link } from '../link/link';
import { callId } from '../link/session';
import type { WaitOptions } from '../link/waiting';
import { type Level, levelOf } from '../trace/events';

export interface UnitRequest {
  name: string;
  /** For its constructor or init function, in order or by name. Those left out are zero, or empty strings. */
  arguments?: readonly Input[] | Inputs;
  /** What `srTestGetParam` gives. */
  parameters?: Record<string, string>;
  /** Where it stands in reports, as in `/wet/pumps`. */
  suite?: string;
}

export interface RunOptions extends WaitOptions {
  /** Called after each report, with the result so far. The time-out runs from the last one. */
  onProgress?(result: UnitResult): void;
}

/** A test that crashed or hung stays `in progress`, and one that never ran is `not in use`. */
export const TEST_STATUSES = ['passed', 'failed', 'in progress', 'not in use'] as const;
export type TestStatus = (typeof TEST_STATUSES)[number];

export interface Remark {
  level: Level | 'failure';
  text: string;
  /** Empty, and 0, where there is none. */
  file: string;
  line: number;
}

export interface TestResult {
  name: string;
  status: TestStatus;
  milliseconds: number;
  remarks: Remark[];
  /** Where it is declared. */
  origin: Origin;
}

export interface UnitResult {
  name: string;
  suite: string;
  tests: TestResult[];
  /** Those made outside any test. */
  remarks: Remark[];
  /** Why the unit did not run to its end. */
  error?: { code: FailureCode; text: string };
}

/** A test that fails in a loop must not fill the host's memory. */
const MOST_REMARKS = 1000;

export const findUnit = (catalog: Catalog, name: string): Entry =>
  catalog.find(name, 'a test unit', ({ unit }) => unit !== undefined);

function blank(node: PayloadNode): Input {
  if (node.kind === 'integer') return node.values?.[0]?.name ?? 0;
  if (node.kind === 'pointer') return node.string === undefined ? null : '';
  return node.kind === 'float' ? 0 : 'members' in node ? {} : null;
}

export function unitArguments(catalog: Catalog, { name, arguments: given = [] }: UnitRequest): Inputs {
  const { parameters } = findUnit(catalog, name);
  const blanks = Object.fromEntries(parameters.map((each) => [each.name, blank(catalog.nodes[each.node])]));
  if (isRecord(given)) return { ...blanks, ...given };
  if (given.length > parameters.length)
    throw new Refusal(
      name,
      `takes ${parameters.length === 1 ? '1 argument' : `${parameters.length} arguments`}, not ${given.length}.`,
    );
  return { ...blanks, ...Object.fromEntries(given.map((value, index) => [parameters[index].name, value])) };
}

export function notRun(catalog: Catalog, { name, suite = '' }: UnitRequest): UnitResult {
  const tests = (findUnit(catalog, name).unit?.tests ?? []).map(
    ({ name, origin }): TestResult => ({ name, status: 'not in use', milliseconds: 0, remarks: [], origin }),
  );
  return { name, suite, tests, remarks: [] };
}

class Reports {
  running?: TestResult;
  since = 0;

  constructor(private readonly result: UnitResult) {}

  take(reader: Reader): void {
    const kind = reader.byte();
    if (kind === ReportKind.failure || kind === ReportKind.note) {
      const [level, line, file, text] = [reader.byte(), reader.count(), reader.string(), reader.string()];
      const { remarks } = this.running ?? this.result;
      if (remarks.length < MOST_REMARKS)
        remarks.push({ level: kind === ReportKind.failure ? 'failure' : levelOf(level), text, file, line });
      else
        remarks[MOST_REMARKS] = {
          level: 'warning',
          text: `Only the first ${MOST_REMARKS} remarks are kept.`,
          file: '',
          line: 0,
        };
    } else if (kind === ReportKind.begin || kind === ReportKind.end) {
      const test = this.result.tests[reader.count()];
      if (!test) return;
      this.running = kind === ReportKind.begin ? test : undefined;
      this.since = Date.now();
      test.status = kind === ReportKind.begin ? 'in progress' : (TEST_STATUSES[reader.byte()] ?? 'failed');
      if (kind === ReportKind.end) test.milliseconds = reader.count();
    }
  }
}

function whatHappened(error: CallError): string {
  if (error.code === 'CANCELLED') return 'The run was cancelled during this test.';
  if (error.code === 'TIMEOUT') return `The test hung, or the target stopped: ${error.message}.`;
  return `${error.code === 'LINK' ? 'The target crashed or was reset during this test' : 'The test did not end'}: ${error.message}.`;
}

export async function runUnit(
  context: Context,
  link: Link,
  request: UnitRequest,
  options: RunOptions & { timeout: number },
): Promise<UnitResult> {
  const { catalog } = context;
  const entry = findUnit(catalog, request.name);
  const args = unitArguments(catalog, request);
  const result = notRun(catalog, request);
  const reports = new Reports(result);
  const command = (): Uint8Array => {
    const writer = new Writer();
    new Exchange(context, entry).writeCommand(writer, args);
    return writer.bytes;
  };
  const parameters = new Writer();
  for (const text of Object.entries(request.parameters ?? {}).flat()) parameters.string(text);
  const onReport = (reader: Reader): void => {
    reports.take(reader);
    options.onProgress?.(result);
  };
  try {
    // Sent even if there are none, so that those of an earlier unit go.
    await link
      .request(callId(Operation.parameters), () => parameters.bytes, options)
      .catch((error) => {
        if (parameters.bytes.length > 0 || !hasCode(error, 'UNKNOWN')) throw error;
      });
    const totals = await link.request(callId(Operation.call, entry.suid), command, { ...options, onReport });
    const counted = TEST_STATUSES.map(() => totals.count());
    // On a noisy line a report can be lost, and a failure must not be lost with it.
    const seen = TEST_STATUSES.map((status) => result.tests.filter((test) => test.status === status).length);
    if (counted[0] > seen[0] || counted[1] > seen[1])
      throw new CallError(
        'MALFORMED',
        `reports were lost: the target counts ${counted[0]} passed and ${counted[1]} failed`,
      );
  } catch (error) {
    if (!(error instanceof CallError)) throw error;
    result.error = { code: error.code, text: error.message };
    const { running, since } = reports;
    if (running) {
      running.milliseconds = Date.now() - since;
      running.remarks.push({ level: 'failure', text: whatHappened(error), file: '', line: 0 });
    }
  }
  return result;
}

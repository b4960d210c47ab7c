/** The host library, for any platform. node.ts adds what needs Node. */
export type { Database } from '../database/database';
export { readDatabase } from '../database/files';
export { CallError, type FailureCode, MismatchError, Refusal, type Warning } from './core/errors';
export type { Answer, Handler, Incoming, Input, Inputs, Json, Result, Values } from './core/json';
export { parseJson } from './core/json';
export type { LinkState } from './link/link';
export type { WaitOptions } from './link/waiting';
export { runUnits, type Totals, totalsOf } from './run-units';
export type { CreateOptions, ListedObject, ObjectName, SharedObjects } from './sharing/objects';
export { type CallOptions, type Release, Target, type TargetOptions } from './target';
export { junitXml } from './tests/junit';
export { parseRunSpec } from './tests/spec';
export type { Remark, RunOptions, TestResult, TestStatus, UnitRequest, UnitResult } from './tests/unit';
export type { TraceEvent } from './trace/events';
export type { SerialLines } from './transports/serial';
export type { Channel, Receiver, Transport } from './transports/transport';
export { type WebSerialPort, webSerialTransport } from './transports/web-serial';

/** JSON-RPC 2.0 in lines, both ways: what is well formed, the order of requests, and how errors are told. */
import {
  createJSONRPCErrorResponse,
  isJSONRPCID,
  JSONRPCClient,
  JSONRPCErrorCode,
  type JSONRPCErrorResponse,
  type JSONRPCID,
  type JSONRPCRequest,
  type JSONRPCResponse,
} from 'json-rpc-2.0';
import { z } from 'zod';
import { CallError, causeOf, MismatchError, Refusal } from '../host/core/errors';
import { isRecord, parseJson } from '../host/core/json';
import { nearestHint } from '../scl/reading/spelling';

const REFUSED = 1;
const FAILED = 2;

export type Method = (params: unknown, signal: AbortSignal) => unknown;

/** A method whose parameters are checked first. */
export function method<Shape extends z.ZodRawShape>(
  shape: Shape,
  run: (params: z.infer<z.ZodObject<Shape>>, signal: AbortSignal) => unknown,
): Method {
  const schema = z.strictObject(shape);
  return (params, signal) => run(schema.parse(params ?? {}) as z.infer<z.ZodObject<Shape>>, signal);
}

function failure(id: JSONRPCID, error: unknown): JSONRPCErrorResponse {
  if (error instanceof Refusal) return createJSONRPCErrorResponse(id, REFUSED, error.message, { field: error.field });
  if (error instanceof CallError) {
    const differences = error instanceof MismatchError ? error.differences : undefined;
    return createJSONRPCErrorResponse(id, FAILED, error.message, { code: error.code, differences });
  }
  if (!(error instanceof z.ZodError))
    return createJSONRPCErrorResponse(id, JSONRPCErrorCode.InternalError, causeOf(error));
  const [{ path, message }] = error.issues;
  return createJSONRPCErrorResponse(
    id,
    JSONRPCErrorCode.InvalidParams,
    `${['params', ...path].join('.')}: ${message}.`,
  );
}

const isRequest = ({ jsonrpc, method, id, params = {} }: Record<string, unknown>): boolean =>
  jsonrpc === '2.0' &&
  typeof method === 'string' &&
  (id === undefined || isJSONRPCID(id)) &&
  typeof params === 'object' &&
  params !== null;

export class Peer {
  readonly methods = new Map<string, Method>();
  private readonly client = new JSONRPCClient((message) => this.send(message));
  private readonly running = new Map<JSONRPCID | undefined, AbortController>();
  /** Making one takes a tenth of a call over loopback. */
  private readonly spares: AbortController[] = [];
  /** The requests that wait their turn, and whether one has it. */
  private readonly queue: (() => void)[] = [];
  private isBusy = false;
  /** How many of our own requests are open. The answer to one may need a request that would otherwise wait for it. */
  private asking = 0;
  private readonly replies = new Set<Promise<unknown>>();
  private hasEnded = false;

  constructor(private readonly write: (line: string) => void) {}

  notify(name: string, params: object): void {
    this.send({ jsonrpc: '2.0', method: name, params });
  }

  async request(name: string, params: object): Promise<unknown> {
    if (this.hasEnded) throw new Error('the client has gone');
    this.asking++;
    for (const start of this.queue.splice(0)) start();
    try {
      return await this.client.request(name, params);
    } finally {
      this.asking--;
    }
  }

  receive(line: string): void {
    if (line.trim() === '') return;
    const reply = this.answerLine(line).then((answer) => {
      this.replies.delete(reply);
      if (answer) this.send(answer);
    });
    this.replies.add(reply);
  }

  /** No more will come. It resolves once all that has come is answered. */
  async end(): Promise<void> {
    this.hasEnded = true;
    this.client.rejectAllPendingRequests('the client has gone');
    await Promise.all(this.replies);
  }

  private send(message: object): void {
    this.write(`${JSON.stringify(message)}\n`);
  }

  private async answerLine(line: string): Promise<object | undefined> {
    let message: unknown;
    try {
      message = /\d{16}/.test(line) ? parseJson(line) : JSON.parse(line);
    } catch (error) {
      return createJSONRPCErrorResponse(null, JSONRPCErrorCode.ParseError, `It is not JSON: ${causeOf(error)}.`);
    }
    if (!Array.isArray(message) || message.length === 0) return this.answer(message);
    const answers = (await Promise.all(message.map((each) => this.answer(each)))).filter(Boolean);
    return answers.length > 0 ? answers : undefined;
  }

  private async answer(message: unknown): Promise<JSONRPCResponse | undefined> {
    const fields: Record<string, unknown> = isRecord(message) ? message : {};
    if (!('method' in fields) && ('result' in fields || 'error' in fields)) {
      this.client.receive(message as JSONRPCResponse);
      return undefined;
    }
    if (!isRequest(fields)) {
      const text = 'A request is an object with "jsonrpc": "2.0", a "method", and perhaps "params" and an "id".';
      return createJSONRPCErrorResponse(
        isJSONRPCID(fields.id) ? fields.id : null,
        JSONRPCErrorCode.InvalidRequest,
        text,
      );
    }
    const request = message as JSONRPCRequest;
    const answer = await this.run(request);
    return request.id === undefined ? undefined : answer;
  }

  private async run({ method: name, params, id = null }: JSONRPCRequest): Promise<JSONRPCResponse> {
    if (name === 'cancel') {
      this.running.get(params?.id)?.abort();
      return { jsonrpc: '2.0', id, result: null };
    }
    const run = this.methods.get(name);
    if (!run) {
      const text = `There is no method '${name}'.${nearestHint(name, [...this.methods.keys()])}`;
      return createJSONRPCErrorResponse(id, JSONRPCErrorCode.MethodNotFound, text);
    }
    const controller = this.spares.pop() ?? new AbortController();
    this.running.set(id, controller);
    if (this.isBusy && this.asking === 0) await new Promise<void>((start) => this.queue.push(start));
    const hasTurn = !this.isBusy;
    this.isBusy = true;
    try {
      return { jsonrpc: '2.0', id, result: (await run(params, controller.signal)) ?? null };
    } catch (error) {
      return failure(id, error);
    } finally {
      this.running.delete(id);
      if (!controller.signal.aborted) this.spares.push(controller);
      if (hasTurn) this.isBusy = false;
      if (hasTurn) this.queue.shift()?.();
    }
  }
}

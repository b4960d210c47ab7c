/** Keeps a session with a target: it opens the transport, greets, and starts again after a loss or a reset. */
import { DEFAULT_MAX_PAYLOAD, Header, Operation, PROTOCOL_VERSION } from '../../wire/protocol';
import { Reader, Writer } from '../codec/bytes';
import { CallError, causeOf, hasCode, MismatchError } from '../core/errors';
import { DeviceGone, type Transport } from '../transports/transport';
import { Line } from './line';
import { callId, type RequestOptions, type Server, Session } from './session';
import { type Clock, limited, Wait } from './waiting';

const HELLO_INTERVAL = 200;
/** A slow line gets the time for about a HELLO and a WELCOME on top. */
const GREETING_BYTES = 64;
/** A header, an id and a check, with room to spare. */
const FRAMING_BYTES = 32;
/** Of the text with which checked firmware explains a failure. */
const LONGEST_CAUSE = 120;
const RETRY_INTERVAL = 500;
const PING_INTERVAL = 2000;
/** The host can hold any address, so the target never lends it a token. */
const HOST_POINTER_SIZE = 8;

export interface LinkState {
  /** After `lost` or `mismatch` the next call tries again; `closed` is final. */
  status: 'connecting' | 'connected' | 'lost' | 'mismatch' | 'closed';
  error?: CallError;
  /** The device has gone for good, so `reconnect` has stopped trying. */
  isGone?: boolean;
}

export interface Welcome {
  pointerSize: number;
  digests: number[];
}

export interface LinkOptions {
  timeout: number;
  /** Watches the link, and connects again without waiting for a call. */
  reconnect: boolean;
  server: Server;
  /** Checks the target and sets the session up. */
  greeted(session: Session, welcome: Welcome): Promise<void>;
  onEvent(event: Reader): void;
  /** A function changed a copy that does not come back. */
  onChanged(notice: Reader): void;
  onState(state: LinkState): void;
  onText?(text: string): void;
  /** The most bytes that this part of a call can have. */
  largest(id: number, part: 'command' | 'response'): number;
}

export class Link implements Clock {
  state: LinkState = { status: 'connecting' };
  private line?: Line;
  private isGone = false;
  private session?: Session;
  private starting?: Promise<Session>;
  private hello?: { nonce: number; wait: Wait<Welcome> };
  private timer?: ReturnType<typeof setTimeout>;
  private readonly closing = new AbortController();

  constructor(
    readonly transport: Transport,
    private readonly options: LinkOptions,
  ) {}

  /** The session, which is started if there is none. */
  async ready(signal?: AbortSignal): Promise<Session> {
    if (this.closing.signal.aborted) throw new CallError('LINK', 'the connection was closed');
    const { session } = this;
    if (!this.starting && session && !(session.isUnsure && session.isIdle)) return session;
    this.starting ??= this.start().finally(() => {
      this.starting = undefined;
      this.watch();
    });
    return limited(this.starting, 'no session', Infinity, signal);
  }

  /** The command is made for the session that it goes to. */
  async request(id: number, command: () => Uint8Array, options: RequestOptions): Promise<Reader> {
    const session = await this.ready(options.signal);
    try {
      return await session.request(id, command(), options);
    } catch (error) {
      if (!hasCode(error, 'NO_SESSION')) throw error;
      // The target was reset and has not run the call, so it is safe to send again.
      if (this.session === session) this.endSession(error as CallError);
      return (await this.ready(options.signal)).request(id, command(), options);
    }
  }

  /** Ends the session and starts another on the same channel. */
  async renew(cause: string): Promise<void> {
    await this.starting?.catch(() => undefined);
    this.endSession(new CallError('LINK', cause));
    await this.ready();
  }

  hold(held: boolean): void {
    this.line?.hold(held);
  }

  countDown(timeout: number): () => number {
    return this.line?.countDown(timeout) ?? (() => 0);
  }

  async close(): Promise<void> {
    const { session } = this;
    this.closing.abort();
    clearTimeout(this.timer);
    // A serial line does not tell the target that the host has gone. A HELLO makes overrides and tracing lapse.
    if (session) this.sayHello(0);
    this.endSession(new CallError('LINK', 'the connection was closed'));
    this.setState({ status: 'closed' });
    await this.closeChannel();
  }

  private async start(): Promise<Session> {
    this.endSession(new CallError('LINK', 'the session was started again'));
    try {
      this.line ??= await this.open();
      const { session, welcome } = await this.greet();
      await this.options.greeted(session, welcome);
      this.setState({ status: 'connected' });
      return session;
    } catch (cause) {
      const error = cause instanceof CallError ? cause : new CallError('NO_LINK', causeOf(cause));
      this.endSession(error);
      // The connection may be dead without either end knowing.
      if (hasCode(error, 'TIMEOUT') && !this.transport.resetsOnOpen) await this.closeChannel();
      this.setState({
        status: error instanceof MismatchError ? 'mismatch' : 'lost',
        error,
        ...(this.isGone && { isGone: true }),
      });
      throw error;
    }
  }

  private async open(): Promise<Line> {
    const attempt = new AbortController();
    const line = new Line(this.transport, {
      onFrame: (header, body) => this.receive(header, body),
      onText: this.options.onText,
      expects: (content) => content.length <= FRAMING_BYTES + this.largestFrame(content),
    });
    this.isGone = false;
    const receiver = {
      data: (bytes: Uint8Array) => line.push(bytes),
      closed: (cause: string) => line === this.line && this.lose(cause),
    };
    const opening = this.transport.open(receiver, attempt.signal);
    try {
      line.channel = await limited(opening, 'it did not open', this.options.timeout, this.closing.signal);
      return line;
    } catch (error) {
      this.isGone = error instanceof DeviceGone;
      line.end();
      attempt.abort();
      opening.then((late) => late.close()).catch(() => undefined);
      throw new CallError('NO_LINK', `cannot connect to ${this.transport.name}: ${causeOf(error)}`);
    }
  }

  /** Of the frames that begin so and that the host has reason to expect. Text after a stray delimiter soon outgrows it. */
  private largestFrame(content: Uint8Array): number {
    const [header] = content;
    if (header === Header.event || header === Header.report) return DEFAULT_MAX_PAYLOAD;
    if (header === Header.changed) return LONGEST_CAUSE;
    if (header >= Header.hello || !this.session) return -Infinity;
    if (header >= Header.return) {
      const id = this.session.answeredBy(header);
      return id === undefined ? -Infinity : header < Header.fail ? this.options.largest(id, 'response') : LONGEST_CAUSE;
    }
    try {
      return this.options.largest(new Reader(content.subarray(1)).count(), 'command');
    } catch {
      return 0;
    }
  }

  private async greet(): Promise<{ session: Session; welcome: Welcome }> {
    const nonce = 1 + Math.floor(Math.random() * 0xfffffffe);
    const wait = new Wait<Welcome>(
      `no runtime answered on ${this.transport.name}`,
      this.options.timeout,
      this.closing.signal,
    );
    this.hello = { nonce, wait };
    const repeating = setInterval(
      () => this.sayHello(nonce),
      HELLO_INTERVAL + (this.line?.timeOf(GREETING_BYTES) ?? 0),
    );
    this.sayHello(nonce);
    try {
      const welcome = await wait.promise;
      if (!this.session) throw new CallError('LINK');
      return { session: this.session, welcome };
    } finally {
      clearInterval(repeating);
      this.hello = undefined;
    }
  }

  private sayHello(nonce: number): void {
    const writer = new Writer();
    for (const number of [PROTOCOL_VERSION, nonce, HOST_POINTER_SIZE]) writer.count(number);
    this.line?.send(Header.hello, writer.bytes);
  }

  private receive(header: number, body: Uint8Array): void {
    try {
      if (header === Header.welcome) this.welcome(new Reader(body));
      else if (header === Header.hail) {
        if (!this.starting && this.state.status !== 'closed') this.renew('the target was reset').catch(() => undefined);
      } else if (header === Header.changed) this.options.onChanged(new Reader(body));
      else if (header !== Header.event) this.session?.receive(header, body);
      else if (this.session) this.options.onEvent(new Reader(body));
    } catch (error) {
      // A frame that makes no sense is dropped like a spoiled one.
      if (!(error instanceof CallError)) throw error;
    }
  }

  /** The session starts here and now, since the target's first call may be in the same chunk. */
  private welcome(reader: Reader): void {
    const [version, nonce] = [reader.count(), reader.count()];
    const { hello, line } = this;
    if (hello?.nonce !== nonce || !line) return;
    if (version !== PROTOCOL_VERSION) {
      const text = `the target speaks version ${version} of the protocol, and this release version ${PROTOCOL_VERSION}`;
      hello.wait.reject(new CallError('VERSION', text));
      return;
    }
    const welcome: Welcome = { pointerSize: reader.count(), digests: [] };
    while (reader.left > 0) welcome.digests.push(reader.count());
    const serve: Server = async (...call) => {
      await hello.wait.promise;
      return this.options.server(...call);
    };
    this.session ??= new Session(line, serve);
    hello.wait.resolve(welcome);
  }

  private lose(cause: string): void {
    const error = new CallError('LINK', `the connection to ${this.transport.name} was lost: ${cause}`);
    this.line?.end();
    this.line = undefined;
    this.hello?.wait.reject(error);
    this.endSession(error);
    this.setState({ status: 'lost', error });
    this.watch();
  }

  /** Tries again while the link is down. While it is up and idle, a small call finds a reset or a dead line. */
  private watch(): void {
    clearTimeout(this.timer);
    if (!this.options.reconnect || this.isGone || this.closing.signal.aborted) return;
    const probe = async (): Promise<void> => {
      // While reading is held, no answer could come.
      if (this.session && (!this.session.isIdle || this.line?.isHeld)) return;
      await this.request(callId(Operation.hash), () => new Uint8Array(), { timeout: this.options.timeout });
    };
    const again = (): void => this.watch();
    this.timer = setTimeout(
      () => probe().then(again, again),
      this.state.status === 'lost' ? RETRY_INTERVAL : PING_INTERVAL,
    );
  }

  private endSession(error: CallError): void {
    this.session?.end(error);
    this.session = undefined;
  }

  private async closeChannel(): Promise<void> {
    const { line } = this;
    this.line = undefined;
    await line?.channel?.close(line.leaving);
    line?.end();
  }

  private setState(state: LinkState): void {
    const { status, error } = this.state;
    if (status === 'closed' || (status === state.status && error?.message === state.error?.message)) return;
    this.state = state;
    this.options.onState(state);
  }
}

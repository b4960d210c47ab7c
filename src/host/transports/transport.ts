/** An ordered byte stream to a target. */

export interface Receiver {
  data(bytes: Uint8Array): void;
  /** The stream has ended by itself. `cause` is a clause. */
  closed(cause: string): void;
}

export interface Channel {
  write(bytes: Uint8Array): void;
  /** What was written should still go out. It needs `leaving` more milliseconds at the line's rate. */
  close(leaving?: number): void | Promise<void>;
  /** Stops and starts the flow of data, where the stream can. */
  hold?(held: boolean): void;
}

export interface Transport {
  /** For messages, as in `TCP:127.0.0.1:8000`. */
  name: string;
  /** Opening a serial port resets many boards, so one that is silent is kept open. */
  resetsOnOpen?: boolean;
  /** Of a serial line, so that the time in which a frame leaves does not count towards a time-out. */
  baudRate?: number;
  /** May be called again after the channel has closed. `signal` abandons the attempt. */
  open(receiver: Receiver, signal: AbortSignal): Promise<Channel>;
}

/** Thrown by `open` when trying again is of no use until the user acts. */
export class DeviceGone extends Error {}

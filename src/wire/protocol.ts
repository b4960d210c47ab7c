/** The numbers of docs/protocol.md. */

export const PROTOCOL_VERSION = 1;
export const DEFAULT_MAX_PAYLOAD = 65535;
/** How many pointers to recursive types may be followed, one inside another. */
export const MAX_DEPTH = 64;

export const Header = {
  call: 0x00,
  return: 0x40,
  fail: 0x80,
  hello: 0xc1,
  welcome: 0xc2,
  hail: 0xc3,
  event: 0xc4,
  report: 0xc5,
  changed: 0xc6,
  room: 0xc7,
} as const;

export const Operation = {
  call: 0,
  hash: 1,
  override: 2,
  fetch: 3,
  object: 4,
  trace: 5,
  register: 6,
  toOwner: 7,
  parameters: 8,
  share: 9,
  get: 10,
  set: 11,
  watch: 12,
  renew: 13,
  amend: 16,
} as const;

/** With this status or a higher one, an override asks for the result of the target's own function. */
export const FIRST_AMEND_STATUS = 128;

export const EventKind = { dropped: 0, call: 1, return: 2, tracePoint: 3, testPoint: 4, log: 5, samples: 6 } as const;

export const MessageRole = { owner: 0, override: 1, subscriber: 2 } as const;

export const ReportKind = { begin: 0, end: 1, failure: 2, note: 3 } as const;

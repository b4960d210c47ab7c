/** Why a call did not give a result. */

/** The `srERR_` constants of sr.h, each with its cause. */
export const STATUSES = {
  NO_SESSION: [2, 'the target was reset'],
  UNKNOWN: [3, 'the target has no stub for it; its mode needs an S'],
  MALFORMED: [4, 'the payload is malformed'],
  TOO_WIDE: [5, "a value is too wide for the receiver's type"],
  COUNT: [6, 'a count or size is outside its limits'],
  STRING: [7, 'a string has no terminator within its maximum size'],
  DEPTH: [8, 'the data is linked more than 64 deep, or has a cycle'],
  CALLBACK: [9, 'a function pointer is not a known callback'],
  SLOTS: [10, 'no callback slot is left: raise SR_CALLBACK_SLOTS'],
  TOO_LARGE: [11, 'the payload is larger than the maximum'],
  NO_MEMORY: [12, "the data does not fit the target's buffer"],
  POOL: [13, 'the pool is exhausted: raise SR_POOL_SIZE'],
  BUSY: [14, 'too many calls are open at once: raise SR_CALL_DEPTH'],
  EXCEPTION: [15, 'the function threw an exception'],
  NESTED: [16, 'a call that it made back across the link failed'],
  MISMATCH: [17, 'the target was built from other headers'],
  UNION: [18, 'the function switched a union between members that hold pointers'],
  NULL_METHOD: [19, 'the object or its method is NULL'],
  TIMEOUT: [20, 'timed out'],
  LINK: [21, 'the connection was lost'],
  NO_LINK: [22, 'the target cannot be reached'],
  VERSION: [23, 'the target speaks another version of the protocol'],
  INTERRUPT: [24, 'a proxy cannot be called in an interrupt'],
  NOT_RETAINED: [26, 'the buffer is not a retained one that can be fetched'],
  HANDLES: [27, 'too many opaque pointers are lent: raise SR_HANDLE_SLOTS'],
  OWNED: [28, 'the message already has an owner in that role'],
  NO_OWNER: [29, 'the message has no owner'],
  SUBSCRIBERS: [30, 'the message has too many subscribers: raise SR_SUBSCRIBERS'],
  UNDEFINED: [
    31,
    'a function or variable that it needs is declared weak and defined nowhere, or only in a library (see SR_LINK_ALL)',
  ],
  TASKS: [32, 'too many tasks hold its RETURN pointers: define SR_TASK_ID, or raise SR_TASKS'],
  OVERRUN: [33, 'the function wrote outside the memory that it was given'],
  UNDECIDED: [34, 'only NULL may pass for a pointer that is undecided'],
  ARENA: [35, 'the shared objects do not fit their arena: release some, or raise SR_ARENA_SIZE'],
  RELEASED: [36, 'a shared object is gone: it was released, or the target was reset'],
  NOT_SHARED: [37, 'a pointer leads into no shared object'],
  NO_VARIABLE: [50, 'the firmware was built without that variable'],
  OTHER_TYPE: [51, "the firmware's variable has another type than the database's"],
  READ_ONLY: [52, 'the firmware has it as read-only'],
  ABSENT: [53, 'it lies behind a pointer that is NULL, or past its count'],
  WATCH_SIZE: [54, 'the target cannot watch so much at once: watch less, or raise SR_WATCH_PARTS and SR_WATCH_BUFFER'],
  PERIOD: [
    55,
    "the target's clock counts milliseconds, so it can take at most 1000 samples a second: define SR_MICROS for more",
  ],
} as const;

export type Status = keyof typeof STATUSES;

/** `OTHER` is a status that this release does not know. */
export type FailureCode = Status | 'CANCELLED' | 'OTHER';

export const isStatus = (code: FailureCode): code is Status => code in STATUSES;

/** The link or the target failed a call. The message is a clause, without a full stop. */
export class CallError extends Error {
  override name = 'CallError';

  constructor(
    readonly code: FailureCode,
    message: string = code === 'CANCELLED' || code === 'OTHER' ? 'cancelled' : STATUSES[code][1],
  ) {
    super(message);
  }
}

/** A failure whose cause is known beyond its status. `detail` names the field, its value and its limit. */
export class ExplainedError extends CallError {
  constructor(
    code: Status,
    readonly detail: string,
  ) {
    super(code, `${STATUSES[code][1]} (${detail})`);
  }
}

/** No failure: an override leaves the call to the target's own function. */
export class HandedBack extends CallError {
  constructor(readonly status: number = STATUSES.UNKNOWN[0]) {
    super('UNKNOWN');
  }
}

export class MismatchError extends CallError {
  override name = 'MismatchError';

  /** `differences` names the interfaces that the target lacks, or has in another form. */
  constructor(readonly differences: string[]) {
    super('MISMATCH');
    this.message = this.summary();
  }

  /** The message, with at most `most` names. */
  summary(most = Infinity): string {
    const { differences } = this;
    if (differences.length === 0) return `${STATUSES.MISMATCH[1]}: it has more interfaces, or other trace points`;
    const more = differences.length > most ? ` and ${differences.length - most} more` : '';
    return `${STATUSES.MISMATCH[1]}: these interfaces differ: ${differences.slice(0, most).join(', ')}${more}`;
  }
}

/** A value or a name was refused, and nothing was sent. */
export class Refusal extends Error {
  override name = 'Refusal';

  /** `field` is a path such as `config.pins[2]`, and `problem` the rest of the sentence. */
  constructor(
    readonly field: string,
    readonly problem: string,
  ) {
    super(`'${field}' ${problem}`);
  }
}

/** A call went ahead, but some data did not travel. */
export interface Warning {
  /** `changed`: the function changed a copy that does not come back. `dropped`: data was given that is not sent. */
  kind: 'changed' | 'dropped';
  /** The interface. */
  name: string;
  parameter: string;
  /** Sentences that name the field, and say what to do. */
  message: string;
}

export function errorOfStatus(number: number, detail = ''): CallError {
  const code = (Object.keys(STATUSES) as Status[]).find((each) => STATUSES[each][0] === number);
  if (code && detail) return new ExplainedError(code, detail);
  return code ? new CallError(code) : new CallError('OTHER', `the target answered with status ${number}`);
}

export const hasCode = (error: unknown, ...codes: FailureCode[]): boolean =>
  error instanceof CallError && codes.includes(error.code);

export const causeOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

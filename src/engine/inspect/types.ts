/** What the Inspector shows of a node. */
import type { Span } from '../../c';
import type { Mark, NodeKind } from '../outline/types';

/** A property in force, and what gave it. */
export interface Property {
  name: string;
  value: string;
  /** The pragmas, as written. */
  sources: { text: string; span: Span }[];
  /** Why it is so where no pragma says. */
  byDefault?: string;
  undecided?: boolean;
}

/** One thing that travels. */
export interface Sharing {
  usage: 'SHARED' | 'TRACKED' | 'RELEASED';
  text: string;
}

export interface Cargo {
  sharing?: Sharing;
  /** Its node in the tree. */
  id: string;
  name: string;
  /** 0 for a parameter or return value. */
  depth: number;
  text: string;
  /** The most bytes on the wire, for those of depth 0. */
  bytes?: number;
  /** Likewise the most bytes of shared objects, whose changes travel too. */
  changing?: number;
  undecided: boolean;
}

export interface Leg {
  cargo: Cargo[];
  /** How many more were not listed. */
  omitted: number;
  bytes?: number;
  changing: number;
}

export interface Exchange {
  name: string;
  toOwner?: Leg;
  toUser?: Leg;
  /** Why the bytes are not known. */
  unsized?: string;
}

/** A stretch of a type's memory, in bits. Padding has no name. */
export interface Stretch {
  name?: string;
  type?: string;
  offset: number;
  bits: number;
  bitField?: boolean;
}

export interface ByteMap {
  type: string;
  target: string;
  size: number;
  align: number;
  /** The members of a union overlap, so each has a lane of its own. */
  lanes: Stretch[][];
}

export interface Inspection {
  id: string;
  kind: NodeKind;
  name: string;
  code?: string;
  documentation?: string;
  marks: Mark[];
  /** What travels, in a sentence. */
  summary?: string;
  properties: Property[];
  exchange?: Exchange;
  byteMap?: ByteMap;
}

/** `MALLOC` pointers: the receiver's copy comes from the heap, and the sender frees its own once that is sent. */
import type { PayloadNode, PointerNode } from '../../scl/language/payload';
import { type Lines, plain } from '../c/code';
import { Unsupported } from '../options/problems';
import type { Marshaler, Walk } from './walk';

const allocatorName = ({ names }: Marshaler): string => `${names.prefix}fromHeap`;

const usesFree = (node: PayloadNode): boolean => node.kind === 'pointer' && node.usage === 'MALLOC' && !node.freedBy;

/** It is in the IM, so that the runtime needs no heap. */
export function heapAllocator(marshaler: Marshaler): Lines {
  if (!marshaler.shape.nodes.some(usesFree)) return [];
  return ['#include <stdlib.h>', `SR_HEAP_ALLOCATOR(${allocatorName(marshaler)})`];
}

function checkEnd({ marshaler, verb }: Walk, { freedBy }: PointerNode): void {
  if (freedBy && marshaler.isHost !== (verb === 'get'))
    throw new Unsupported(`the host cannot make a result for the target's ${freedBy} to free`);
}

export function allocatorFor(walk: Walk, node: PointerNode): string {
  checkEnd(walk, node);
  return node.freedBy ? 'srFromNotedHeap' : allocatorName(walk.marshaler);
}

/** A tracer only looks on. */
export function freeSent(walk: Walk, node: PointerNode, pointer: string): Lines {
  checkEnd(walk, node);
  const freeing = node.freedBy ? `(void)${node.freedBy}(SR_AS(${plain(pointer)}))` : `free(${plain(pointer)})`;
  return [`if (${pointer} && !${walk.marshaler.call}->srTracing) ${freeing};`];
}

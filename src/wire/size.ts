import { isShared, isSharing, type NodeId, type ParameterList, type PayloadNode } from '../scl/language/payload';
import { DEFAULT_MAX_PAYLOAD } from './protocol';
import { contentsPass, type Pass, WireShape } from './shape';
import { type Layouts, mostElements, mostTailElements, sizeOf, tailArray, WorstCase } from './tally';

const varintBytes = (size: number): number => Math.ceil((size * 8) / 7);
const LENGTH_BYTES = 5;
const CALLBACK_BYTES = 4;
/** A form, an object with its definition, and a position. */
const REFERENCE_BYTES = 1 + (5 + 3 + LENGTH_BYTES + 1) + 3 * LENGTH_BYTES;

/** The most bytes that payloads take on the wire, framing aside. A branching recursive type gives a huge number. */
export class WireSizes {
  private readonly worst: WorstCase;
  private readonly shared: WorstCase;

  constructor(
    private readonly layouts: Layouts,
    private readonly maxPayload = DEFAULT_MAX_PAYLOAD,
    shape = new WireShape(layouts.nodes),
  ) {
    this.worst = new WorstCase(layouts, shape, maxPayload, (node, pass) => ({ bytes: this.ownBytes(node, pass) }));
    this.shared = new WorstCase(layouts, shape, maxPayload, (node) =>
      isShared(node) ? { bytes: mostElements(node) * sizeOf(layouts, node.element) } : undefined,
    );
  }

  command(list: ParameterList): number {
    return this.worst.command(list).get('bytes') ?? 0;
  }

  response(list: ParameterList): number {
    return this.worst.response(list).get('bytes') ?? 0;
  }

  of(id: NodeId, pass: Pass): number {
    return this.worst.of(id, pass).get('bytes') ?? 0;
  }

  /** The most memory of the shared objects that it points at. What changes in those travels beside the payload. */
  objectsOf(id: NodeId, pass: Pass): number {
    return this.shared.of(id, pass).get('bytes') ?? 0;
  }

  private ownBytes(node: PayloadNode, pass: Pass): number {
    if (node.kind === 'pointer') {
      if (isSharing(node.usage)) return REFERENCE_BYTES;
      const inner = contentsPass(node.direction, pass);
      const returned = node.direction === 'RETURN' || node.direction === 'INRETURN';
      const flagged = pass === 'command' ? node.direction !== 'RETURN' : returned && pass === 'values';
      const text = inner && inner !== 'outs' ? this.stringBytes(node.element, node.string) : 0;
      return (flagged ? 1 : 0) + text + (node.sized?.terminated ? LENGTH_BYTES : 0);
    }
    if (pass === 'outs') return 0;
    switch (node.kind) {
      case 'integer':
        return node.encoding === 'byte' || node.encoding === 'bool' ? 1 : varintBytes(node.size);
      case 'float':
        return node.precision === 'float' ? 4 : 8;
      case 'opaque':
        return varintBytes(this.layouts.target.pointerSize);
      case 'callback':
        return CALLBACK_BYTES;
      case 'array':
        return this.stringBytes(node.element, node.string);
      case 'union':
        return node.active.kind === 'internal' ? varintBytes(8) : 0;
      case 'struct': {
        if (!node.tail) return 0;
        const array = tailArray(this.layouts.nodes, node);
        const most = mostTailElements(this.layouts, node, this.maxPayload);
        const raw = array ? 0 : most;
        return LENGTH_BYTES * (node.tail.kind === 'sized' ? 2 : 1) + raw;
      }
    }
  }

  private stringBytes(element: NodeId, max: number | undefined): number {
    if (max === undefined) return 0;
    const size = sizeOf(this.layouts, element);
    return max * (size === 1 ? 1 : varintBytes(size));
  }
}

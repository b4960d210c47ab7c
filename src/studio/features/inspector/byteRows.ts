import type { Stretch } from '../../../engine/inspect/types';

interface ByteRow {
  /** In bits. */
  offset: number;
  pieces: { stretch: Stretch; bits: number }[];
  /** How many rows it stands for. Those that one member fills are drawn once. */
  repeats: number;
}

/** Wraps a lane of a byte map into rows of `width` bits. */
export function byteRows(lane: readonly Stretch[], width: number): ByteRow[] {
  const rows: ByteRow[] = [];
  for (const stretch of width > 0 ? lane : []) {
    const end = stretch.offset + stretch.bits;
    for (let at = stretch.offset; at < end; ) {
      const offset = at - (at % width);
      const repeats = at === offset ? Math.max(1, Math.floor((end - at) / width)) : 1;
      const bits = Math.min(end, offset + width) - at;
      if (rows.at(-1)?.offset !== offset) rows.push({ offset, pieces: [], repeats });
      rows[rows.length - 1].pieces.push({ stretch, bits });
      at += bits * repeats;
    }
  }
  return rows;
}

import type { ReactElement } from 'react';

const TOKENS = ['accent', 'error', 'success', 'violet', 'warning', 'teal', 'text'];

export const tokenOf = (index: number): string => `--${TOKENS[index % TOKENS.length]}`;

/** A line's colour, and the number that stands at its end. */
export function Swatch({ index }: { index: number }): ReactElement {
  return (
    <span className="watch-swatch" style={{ background: `var(${tokenOf(index)})` }}>
      {index + 1}
    </span>
  );
}

/** What the whole window shows of the link. The rest of this folder loads when it is first used. */
import { create } from 'zustand';
import type { LinkState } from '../../host/link/link';

export interface LinkView {
  /** `gone` is a serial port that the user must choose again. */
  status: LinkState['status'] | 'gone';
  /** As `--device` spells it. */
  device: string;
  /** A clause. */
  problem?: string;
  /** For each call, in milliseconds. */
  timeout: number;
}

export const useLink = create<LinkView>(() => ({ status: 'closed', device: '', timeout: 10_000 }));

export const sentence = (clause: string): string =>
  clause.replace(/^./, (first) => first.toUpperCase()).replace(/(?<![.\]])$/, '.');

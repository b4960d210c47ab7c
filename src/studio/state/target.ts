/** What is known of the target. `connection.ts` keeps it current, and loads when it is first used. */
import { create } from 'zustand';
import type { Database } from '../../database/database';
import type { Catalog } from '../../host/core/catalog';
import type { LinkState } from '../../host/link/link';
import type { Target } from '../../host/target';

interface TargetState {
  target?: Target;
  /** Of the last compile that had no errors. */
  database?: Database;
  catalog?: Catalog;
  /** The worker has been asked for this workspace's catalog, and has answered. */
  loaded: boolean;
  /** `gone` is a serial port that the user must choose again. */
  status: LinkState['status'] | 'gone';
  /** As `--device` spells it. */
  device: string;
  /** A clause. */
  problem?: string;
  /** The user has had an answer to a call, in this workspace. */
  hasCalled?: boolean;
  /** For each call, in milliseconds. */
  timeout: number;
}

export const useTarget = create<TargetState>(() => ({ loaded: false, status: 'closed', device: '', timeout: 10_000 }));

export function setCallTimeout(timeout: number): void {
  useTarget.setState({ timeout });
}

export const noteCalled = (): void => useTarget.setState({ hasCalled: true });

export const sentence = (clause: string): string =>
  clause.replace(/^./, (first) => first.toUpperCase()).replace(/(?<![.\]])$/, '.');

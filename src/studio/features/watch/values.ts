/** The table's values. Only the rows in view are read, a few times a second, so an array of any size can be opened. */
import { type RefObject, useEffect } from 'react';
import { create } from 'zustand';
import { hasCode } from '../../../host/core/errors';
import type { Input, Json } from '../../../host/core/json';
import type { Target } from '../../../host/target';
import { liveTarget } from '../../state/connection';
import { sentence, useTarget } from '../../state/target';
import { useWorkspace } from '../../state/workspace';
import { messageOf } from '../../ui/notices';

const PAUSE_MS = 200;
/** A value that takes longer to come is shown as old. */
const LATE_MS = 1500;

/** It has neither behind a pointer that is NULL, or past its count. */
interface Reading {
  value?: Json;
  problem?: string;
}

const useValues = create<{ readings: ReadonlyMap<string, Reading>; isLate: boolean }>(() => ({
  readings: new Map(),
  isLate: false,
}));

/** A path may have several rows. */
const inView = new Map<Element, string>();
let isReading = false;

async function read(target: Target, path: string): Promise<void> {
  const late = setTimeout(() => useValues.setState({ isLate: true }), LATE_MS);
  const reading = await target.get(path).then(
    (value): Reading => ({ value }),
    (error): Reading => {
      if (hasCode(error, 'ABSENT')) return {};
      const advice = hasCode(error, 'NO_VARIABLE', 'OTHER_TYPE')
        ? ' Generate the IM again, and rebuild the target.'
        : '';
      return { problem: sentence(messageOf(error)) + advice };
    },
  );
  clearTimeout(late);
  const { readings, isLate } = useValues.getState();
  if (isLate) useValues.setState({ isLate: false });
  if (connected() === target && JSON.stringify(readings.get(path)) !== JSON.stringify(reading))
    useValues.setState({ readings: new Map(readings).set(path, reading) });
}

function connected(): Target | undefined {
  const { target, status } = useTarget.getState();
  return status === 'connected' ? target : undefined;
}

async function readWhileInView(): Promise<void> {
  if (isReading) return;
  isReading = true;
  while (inView.size > 0) {
    for (const path of new Set(inView.values())) {
      const target = connected();
      if (target && !document.hidden) await read(target, path);
    }
    await new Promise((resolve) => setTimeout(resolve, PAUSE_MS));
  }
  isReading = false;
}

/** `isOld` while the target does not keep it current. With no path, nothing is read. */
export function useReading(row: RefObject<Element | null>, path?: string): { reading?: Reading; isOld: boolean } {
  useEffect(() => {
    const element = row.current;
    if (!element || path === undefined) return;
    const leave = (): void => {
      inView.delete(element);
      if ([...inView.values()].includes(path)) return;
      // It would be taken for the present value when its row comes back.
      useValues.setState(({ readings }) => ({ readings: new Map([...readings].filter(([each]) => each !== path)) }));
    };
    const observer = new IntersectionObserver((entries) => {
      if (entries.at(-1)?.isIntersecting) inView.set(element, path);
      else if (inView.has(element)) leave();
      void readWhileInView();
    });
    observer.observe(element);
    return () => {
      observer.disconnect();
      if (inView.has(element)) leave();
    };
  }, [row, path]);
  const reading = useValues(({ readings }) => (path === undefined ? undefined : readings.get(path)));
  const isLate = useValues((state) => state.isLate);
  return { reading, isOld: useTarget(({ status, target }) => !target || status !== 'connected') || isLate };
}

/** False if the user chose not to connect. A refusal is thrown. */
export async function write(path: string, value: Input): Promise<boolean> {
  const target = await liveTarget();
  if (!target) return false;
  await target.set(path, value, { timeout: useTarget.getState().timeout });
  await read(target, path);
  return true;
}

useWorkspace.subscribe(({ id }, before) => {
  if (id !== before.id) useValues.setState({ readings: new Map() });
});

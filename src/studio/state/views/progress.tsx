import { type ReactElement, useEffect, useState } from 'react';
import { Pacer } from '../../../workspace/pacing';
import { Button } from '../../ui/controls';
import { Dialog } from '../../ui/Dialog';
import { type DialogProps, openDialog } from '../../ui/overlays';

/** Work that is quicker than this shows no dialog. */
const QUIET_MS = 300;
const REFRESH_MS = 100;

interface Props {
  title: string;
  pacer: Pacer;
  ended: Promise<unknown>;
}

function ProgressDialog({ title, pacer, ended, onClose }: Props & DialogProps<'ended'>): ReactElement {
  const [{ stage, done, total }, setProgress] = useState({ ...pacer.progress });
  useEffect(() => {
    const timer = setInterval(() => setProgress({ ...pacer.progress }), REFRESH_MS);
    void ended.then(() => onClose('ended'));
    return () => clearInterval(timer);
  }, [pacer, ended, onClose]);
  const count = [done, total ?? []].flat().map((value) => value.toLocaleString('en'));
  return (
    <Dialog title={title} onClose={onClose} footer={<Button onClick={() => onClose()}>Cancel</Button>}>
      <p className="row">
        <span className="grow ellipsis">{stage}…</span>
        {done > 0 && <span className="muted progress-count">{count.join(' of ')}</span>}
      </p>
      <progress className="progress" aria-label={stage} value={total && done} max={total} />
    </Dialog>
  );
}

/** Runs work under a dialog that shows how far it is. Undefined if the user cancelled it. */
export async function withProgress<Result>(
  title: string,
  work: (pacer: Pacer) => Promise<Result>,
): Promise<Result | undefined> {
  const cancelling = new AbortController();
  const pacer = new Pacer(cancelling.signal);
  const result = work(pacer);
  const ended = Promise.allSettled([result]);
  const isQuick = await Promise.race([ended, new Promise((resolve) => setTimeout(resolve, QUIET_MS))]);
  if (isQuick || (await openDialog<Props, 'ended'>(ProgressDialog, { title, pacer, ended }))) return result;
  cancelling.abort();
  return undefined;
}

/** Short messages in the corner of the window. */
import './notices.css';
import { X } from 'lucide-react';
import type { ReactElement } from 'react';
import { create } from 'zustand';
import { Button, IconButton, type Tone, ToneIcon } from './controls';

const SHOWN_MS = 6000;
const MOST_SHOWN = 3;

export interface NoticeAction {
  title: string;
  run(): unknown;
}

interface Notice {
  text: string;
  /** An error stays until it is dismissed. */
  tone?: Tone;
  action?: NoticeAction;
  /** A notice replaces the last one on its topic. Those with none share a topic, unless they are errors. */
  topic?: string;
}

const useNotices = create<Notice[]>(() => []);

function topicOf(notice: Notice): string {
  return notice.topic ?? (notice.tone === 'error' ? notice.text : '');
}

function dismiss(notice: Notice): void {
  useNotices.setState((all) => all.filter((other) => other !== notice), true);
}

export function notify(notice: Notice): void {
  const others = useNotices.getState().filter((other) => topicOf(other) !== topicOf(notice));
  useNotices.setState([...others, notice].slice(-MOST_SHOWN), true);
  if (notice.tone !== 'error') setTimeout(() => dismiss(notice), SHOWN_MS);
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}

export function Notices(): ReactElement {
  return (
    <section className="notices" aria-label="Notices" aria-live="polite" data-react-aria-top-layer>
      {useNotices().map((notice) => (
        <div key={topicOf(notice)} className="notice" role={notice.tone === 'error' ? 'alert' : undefined}>
          <ToneIcon tone={notice.tone ?? 'accent'} />
          <span className="grow">{notice.text}</span>
          {notice.action && (
            <Button
              onClick={() => {
                dismiss(notice);
                notice.action?.run();
              }}
            >
              {notice.action.title}
            </Button>
          )}
          <IconButton label="Dismiss" icon={X} onClick={() => dismiss(notice)} />
        </div>
      ))}
    </section>
  );
}

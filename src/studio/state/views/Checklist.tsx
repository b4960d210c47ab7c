import { Circle, CircleCheck } from 'lucide-react';
import { type ReactElement, type ReactNode, useState } from 'react';
import './checklist.css';

export interface Task {
  title: string;
  done: boolean;
  body: ReactNode;
}

/** The first task that is not done is open, until the user opens another. Doing one opens the next. */
export function Checklist({ label, tasks }: { label: string; tasks: readonly Task[] }): ReactElement {
  const [opened, setOpened] = useState<{ title?: string; count: number }>();
  const count = tasks.filter(({ done }) => done).length;
  const open = opened?.count === count ? opened.title : tasks.find(({ done }) => !done)?.title;
  return (
    <ol className="checklist" aria-label={label}>
      {tasks.map(({ title, done, body }) => (
        <li key={title} data-open={title === open || undefined}>
          <button
            type="button"
            className="checklist-title"
            aria-expanded={title === open}
            onClick={() => setOpened({ title: title === open ? undefined : title, count })}
          >
            {done ? <CircleCheck data-tone="success" /> : <Circle data-tone="neutral" />}
            {title}
            <span className="visually-hidden">{done ? ', done' : ', to do'}</span>
          </button>
          {title === open && <div className="checklist-body">{body}</div>}
        </li>
      ))}
    </ol>
  );
}

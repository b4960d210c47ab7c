import { CircleCheck, Hand, Plus } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Plan, Step } from '../../../../board';
import { findLink } from '../../../../board/survey/board';
import type { BoardState } from '../../../../engine/board';
import { parseLink } from '../../../../im/firmware/links';
import type { Rtos } from '../../../../im/options';
import { below } from '../../../../workspace/paths';
import { CopyLine } from '../../../state/views/CopyLine';

interface Props {
  plan: Plan;
  board: BoardState;
  link: string;
  rtos?: Rtos;
  onRemove(): void;
}

function Mark({ done, place }: Step): ReactElement {
  const [Icon, words] = done ? [CircleCheck, 'Done'] : place ? [Plus, 'To do'] : [Hand, 'To do by hand'];
  return (
    <Icon
      data-tone={done ? 'success' : place ? 'neutral' : 'warning'}
      role="img"
      aria-hidden={false}
      aria-label={words}
    >
      <title>{words}</title>
    </Icon>
  );
}

export function Steps({ plan, board, link, rtos, onRemove }: Props): ReactElement {
  const short = (path: string): string => below(board.root, path) ?? path;
  const parsed = parseLink(link);
  const found = findLink(board, link);
  // What a UART needs before it starts is no news where the project sets it up.
  const isSetUp = found && !found.idle && /^(?:pico|esp-idf)/.test(link);
  const needs =
    'kind' in parsed && !isSetUp
      ? parsed.kind.needs(parsed.argument, rtos ?? parsed.kind.rtos[0]).filter(({ line }) => !line)
      : [];
  const folder = short(plan.folder);
  return (
    <section className="board-steps" aria-label="Lines to add">
      <div className="row">
        <h3 className="field-label grow">
          Lines to add{' '}
          <span className="hint">
            with the files of firmware/{' '}
            {folder === 'firmware'
              ? 'in a folder of that name'
              : `in ${folder ? `${folder}/` : 'the project’s own folder'}`}
          </span>
        </h3>
        {board.isStarted && (
          <button type="button" className="link" onClick={onRemove}>
            Remove from Project…
          </button>
        )}
      </div>
      <ol>
        {plan.steps.map((step) => (
          <li key={`${step.line ?? step.words} ${step.lineNumber}`}>
            <Mark {...step} />
            {step.line && <CopyLine text={step.line} />}
            <span className={step.line ? 'hint' : 'board-words'}>
              {step.path && (
                <strong>
                  {short(step.path)}
                  {step.lineNumber && !step.done ? `:${step.lineNumber}` : ''}{' '}
                </strong>
              )}
              {step.words}
            </span>
          </li>
        ))}
      </ol>
      {needs.map(({ text }) => (
        <p key={text} className="hint">
          {text}
        </p>
      ))}
    </section>
  );
}

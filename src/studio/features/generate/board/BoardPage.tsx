import type { ReactElement } from 'react';
import { crowding } from '../../../../board/survey/board';
import type { BoardState } from '../../../../engine/board';
import type { ModulePreview } from '../../../../engine/generate';
import type { ImOptions } from '../../../../im/options';
import { editSettings } from '../../../state/history';
import { useWorkspace } from '../../../state/workspace';
import { Callout, Empty } from '../../../ui/controls';
import './board.css';
import { LinkChoice } from './LinkChoice';
import { Memory } from './Memory';
import { Steps } from './Steps';

interface Props {
  board: BoardState;
  options: ImOptions;
  preview?: ModulePreview;
  onChange(change: Partial<ImOptions>): void;
  onRemove(): void;
}

function compileAsCxx(): void {
  editSettings('Compile as C++', { compile: { ...useWorkspace.getState().settings.compile, language: 'c++' } });
}

/** How the IM gets onto the board: over which link, at what cost, and by which lines. */
export function BoardPage({ board, options, preview, onChange, onRemove }: Props): ReactElement {
  const { link, runtimeSettings = {} } = options;
  const tight = preview?.estimate && crowding(board, preview.estimate);
  return (
    <div className="board">
      {tight && <Callout tone="warning">{tight}</Callout>}
      {preview?.needsCxx && (
        <Callout tone="warning">
          <code>{preview.needsCxx}</code> is defined in C++, so an IM in C will not link to it.{' '}
          <button type="button" className="link" onClick={compileAsCxx}>
            Compile the headers as C++
          </button>
        </Callout>
      )}
      <LinkChoice board={board} options={options} onChange={onChange} />
      {link === undefined ? (
        <Empty title="Choose a link">
          <p>The zip then has firmware/: a few files with a finished port, and two lines to call.</p>
        </Empty>
      ) : (
        <>
          {preview?.estimate && (
            <Memory
              estimate={preview.estimate}
              chip={board.memory}
              onSet={(name, value) => onChange({ runtimeSettings: { ...runtimeSettings, [name]: value } })}
            />
          )}
          {preview?.plan && (
            <Steps plan={preview.plan} board={board} link={link} rtos={options.rtos} onRemove={onRemove} />
          )}
        </>
      )}
    </div>
  );
}

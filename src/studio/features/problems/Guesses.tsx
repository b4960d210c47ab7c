/** What the compile rests on that no build file said. */
import type { ReactElement } from 'react';
import { STAND_IN_FOLDER } from '../../../project/guess/includes';
import { listed } from '../../../project/model/project';
import { guessesOf, type Settings } from '../../../workspace/settings';
import { runCommand } from '../../state/command';
import { editSettings } from '../../state/history';
import { useWorkspace } from '../../state/workspace';
import { Button, Callout } from '../../ui/controls';

function sentencesOf(settings: Settings): string[] {
  const { target, directories, notes } = guessesOf(settings);
  const found = directories.filter((path) => path !== STAND_IN_FOLDER);
  const preset = settings.compile.target;
  return [
    target &&
      (preset === 'default'
        ? 'The chip is not known, so sizes are those of a generic 32-bit one.'
        : `The target ${preset} is guessed from the headers.`),
    found.length > 0 && `Include directories are guessed from the names of files: ${listed(found, 4)}.`,
    found.length < directories.length && `The files in ${STAND_IN_FOLDER}/ stand in for headers that are missing.`,
    !settings.project && 'No build file gives the macros, which may change sizes and layouts.',
    ...notes,
  ].filter((sentence) => sentence !== false);
}

export default function Guesses(): ReactElement {
  const settings = useWorkspace((workspace) => workspace.settings);
  return (
    <section className="guesses" aria-label="Guesses">
      <Callout tone="warning">
        <div className="row">
          <ul className="grow">
            {sentencesOf(settings).map((sentence) => (
              <li key={sentence}>{sentence}</li>
            ))}
          </ul>
          <Button onClick={() => runCommand('settings.takeFlags')}>
            {settings.project ? 'Show the Build…' : 'Read a Build…'}
          </Button>
          <Button onClick={() => editSettings('Confirm the guesses', { guessed: undefined })}>That Is Right</Button>
        </div>
      </Callout>
    </section>
  );
}

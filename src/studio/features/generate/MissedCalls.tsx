import type { ReactElement } from 'react';
import type { ModulePreview } from '../../../engine/generate';
import type { ImOptions } from '../../../im/options';
import { carryOut } from '../../state/carryOut';
import { engine } from '../../state/worker';
import { Button, Callout } from '../../ui/controls';

const MOST_SHOWN = 2;
/** The warnings of calls that a compiler or a macro replaces. */
const REPLACED = ['IM-11', 'IM-12'];

/** On every page of the wizard, since a fake that is passed by gives a wrong result with no sign. */
export function MissedCalls({ preview, options }: { preview: ModulePreview; options: ImOptions }): ReactElement {
  const { missed, warnings } = preview;
  const replaced = warnings.filter(({ code }) => REPLACED.includes(code));
  return (
    <>
      {missed.slice(0, MOST_SHOWN).map(({ name, uses }, index) => (
        <Callout key={name} tone="warning">
          <div className="row">
            <span className="grow">
              The linker cannot intercept <code>{name}</code> within its own file: in {uses}.
              {index === MOST_SHOWN - 1 &&
                missed.length > MOST_SHOWN &&
                ` Warnings lists ${missed.length - MOST_SHOWN} more.`}
            </span>
            <Button
              title="Changes its definition and its capture, so that it is intercepted there"
              aria-label={`Catch every call of ${name}`}
              onClick={() => carryOut(() => engine.planCatchingAll(name, options))}
            >
              Catch Every Call
            </Button>
          </div>
        </Callout>
      ))}
      {replaced.length > 0 && (
        <Callout tone="warning">
          {replaced[0].message}
          {replaced.length > 1 && ` Warnings lists ${replaced.length - 1} more.`}
        </Callout>
      )}
    </>
  );
}

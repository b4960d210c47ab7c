import { MousePointerClick } from 'lucide-react';
import { lazy, type ReactElement } from 'react';
import { useDoubts } from '../../state/compile';
import { useInterfaces } from '../../state/interfaces';
import { useQuery } from '../../state/useQuery';
import { engine } from '../../state/worker';
import { Empty } from '../../ui/controls';
import { Actions } from './Actions';
import './inspector.css';

const Details = lazy(() => import('./Details'));

export function Inspector(): ReactElement {
  const subject = useInterfaces((state) => state.subject);
  const inspection = useQuery(async () => subject && engine.inspect(subject.id), [subject?.id, useDoubts()]);
  if (!subject || !inspection) {
    return (
      <Empty icon={MousePointerClick} title={subject?.capturable ? subject.name : 'Nothing to inspect'}>
        <p>
          {subject?.capturable
            ? 'Capture takes every function of this header at once.'
            : 'Select an interface, a field or a type to see what is sent, and why.'}
        </p>
        <Actions />
      </Empty>
    );
  }

  return <Details inspection={inspection} />;
}

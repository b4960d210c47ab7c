import type { ReactElement } from 'react';
import { groupBy } from '../../../engine/collections';
import type { ReviewList } from '../../../engine/suggest/types';
import { plural } from '../../../engine/words';
import { folderOf } from '../../../workspace/paths';
import { useCompile } from '../../state/compile';
import { Cited, SiteLink } from '../../state/views/Cited';
import { Dialog } from '../../ui/Dialog';
import { type DialogProps, openDialog } from '../../ui/overlays';

const MOST_LEFT_OUT = 500;

/** What the list rests on, and what it leaves out. */
export function SourcesNote({ list }: { list: ReviewList }): ReactElement {
  const reading = useCompile((state) => state.reading);
  const { leftOut, waiting, sources } = list;
  const { all, read, skipped } = sources;
  const steps = reading && reading.done < reading.total ? `, ${reading.done} of ${reading.total} read` : '';
  return (
    <>
      {waiting && <span className="suggestions-waiting">Waiting for the sources{steps}…</span>}
      {!waiting && all > 0 && (
        <button type="button" className="link" onClick={() => openDialog(SourcesDialog, sources)}>
          {plural(read, 'source')} read{skipped.length > 0 && `, ${plural(skipped.length, 'part')} skipped`}
        </button>
      )}
      {leftOut.length > 0 && (
        <button type="button" className="link" onClick={() => openDialog(LeftOutDialog, { leftOut })}>
          {leftOut.length} left out
        </button>
      )}
    </>
  );
}

function SourcesDialog({ all, read, skipped, onClose }: ReviewList['sources'] & DialogProps): ReactElement {
  return (
    <Dialog title="Sources" onClose={onClose} size="medium">
      <p>
        These functions need {read} of the workspace’s {plural(all, 'source')}.{' '}
        {skipped.length > 0
          ? 'The parts below were skipped, so suggestions rest on declarations there. The headers are not affected.'
          : 'Nothing was skipped.'}
      </p>
      <ul className="suggestions-causes">
        {[...groupBy(skipped, ({ cause }) => cause)].map(([cause, places]) => (
          <li key={cause}>
            {cause}
            {[...new Map(places.map((each) => [`${each.file}:${each.line}`, each]))].map(([key, each]) => (
              <div key={key} className="suggestions-place">
                {folderOf(each.file) && `${folderOf(each.file)}/`}
                <SiteLink site={each} onOpen={onClose} /> {each.name && <code>{each.name}</code>}
              </div>
            ))}
          </li>
        ))}
      </ul>
    </Dialog>
  );
}

function LeftOutDialog({ leftOut, onClose }: Pick<ReviewList, 'leftOut'> & DialogProps): ReactElement {
  return (
    <Dialog title="Left Out" onClose={onClose} size="medium">
      <p>Accept All Confident does not capture these functions.</p>
      <ul className="suggestions-causes">
        {leftOut.slice(0, MOST_LEFT_OUT).map(({ name, cause, sites }) => (
          <li key={name}>
            <code>{name}</code> <Cited text={cause} sites={sites} onOpen={onClose} />
          </li>
        ))}
      </ul>
      {leftOut.length > MOST_LEFT_OUT && <p className="muted">And {leftOut.length - MOST_LEFT_OUT} more.</p>}
    </Dialog>
  );
}

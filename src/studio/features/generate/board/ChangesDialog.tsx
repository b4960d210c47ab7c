import { Download, Save } from 'lucide-react';
import type { ReactElement } from 'react';
import type { Step } from '../../../../board';
import { Diff } from '../../../state/views/Diff';
import { Button, Callout } from '../../../ui/controls';
import { Dialog } from '../../../ui/Dialog';
import type { DialogProps } from '../../../ui/overlays';

export interface ChangedFile {
  /** Within the project's folder. */
  path: string;
  before?: Uint8Array;
  after?: Uint8Array;
  /** Its lines are not worth reading. */
  isGenerated: boolean;
}

export interface ChangesProps {
  title: string;
  folder: string;
  files: ChangedFile[];
  byHand: Step[];
  isLinked: boolean;
}

export type Delivery = 'write' | 'download';

/** All that would differ from the project as it is on disk. */
export function ChangesDialog({
  title,
  folder,
  files,
  byHand,
  isLinked,
  onClose,
}: ChangesProps & DialogProps<Delivery>): ReactElement {
  const canWrite = isLinked || 'showDirectoryPicker' in window;
  const named = (word: string, which: (file: ChangedFile) => unknown) => {
    const paths = files.filter(which).map(({ path }) => path);
    return (
      paths.length > 0 && (
        <p>
          <strong>{word}</strong> <code>{paths.join(', ')}</code>
        </p>
      )
    );
  };
  const footer = (
    <>
      <span className="grow hint">{isLinked ? '' : `The download unpacks inside ${folder}, over its files.`}</span>
      <Button onClick={() => onClose()}>Cancel</Button>
      {!isLinked && (
        <Button icon={Download} variant={canWrite ? undefined : 'primary'} onClick={() => onClose('download')}>
          Download Changes
        </Button>
      )}
      {canWrite && (
        <Button type="submit" variant="primary" icon={Save}>
          {isLinked ? 'Write to Folder' : 'Write to Folder…'}
        </Button>
      )}
    </>
  );
  return (
    <Dialog
      title={title}
      subtitle={folder}
      size="large"
      footer={footer}
      onSubmit={() => onClose('write')}
      onClose={onClose}
    >
      {byHand.map(({ line, words }) => (
        <Callout key={words} tone="warning">
          Left for you to do: {line && <code>{line}</code>} {words}
        </Callout>
      ))}
      {named('New:', ({ before }) => !before)}
      {named('Generated again:', ({ before, after, isGenerated }) => before && after && isGenerated)}
      {named('To delete:', ({ after }) => !after)}
      {files
        .filter(({ before, after, isGenerated }) => before && after && !isGenerated)
        .map(({ path, before, after }) => (
          <div key={path} className="field board-diff">
            <span className="field-label">{path}</span>
            <Diff label={path} before={before} after={after} />
          </div>
        ))}
    </Dialog>
  );
}

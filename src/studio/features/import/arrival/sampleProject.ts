import { sampleProjectFiles } from '../../../../board/sample';
import { SAMPLE_PROJECT } from '../../../../board/survey/board';
import { openAsNew } from './import';

/** As if its folder had been dropped. */
export function openSampleProject(): Promise<void> {
  const encoder = new TextEncoder();
  const files = new Map(
    sampleProjectFiles().map(([path, text]) => [`${SAMPLE_PROJECT}/${path}`, encoder.encode(text)]),
  );
  return openAsNew({ name: SAMPLE_PROJECT, files, skipped: new Map(), isLoose: false, withPragmas: new Set() });
}

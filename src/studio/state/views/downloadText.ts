import { download } from '../../ui/download';
import { withProgress } from './progress';

const PIECES_IN_A_STEP = 500;

/** Hands over a file that is too long to make in one task. */
export async function downloadText(name: string, pieces: Iterable<string>, type: string): Promise<void> {
  const parts = await withProgress(`Exporting ${name}`, async (pacer) => {
    const made: Blob[] = [];
    let batch: string[] = [];
    pacer.begin('Writing');
    for (const piece of pieces) {
      if (batch.push(piece) < PIECES_IN_A_STEP) continue;
      made.push(new Blob([batch.join('')]));
      batch = [];
      await pacer.step(PIECES_IN_A_STEP);
    }
    return [...made, batch.join('')];
  });
  if (parts) download(name, new Blob(parts), type);
}

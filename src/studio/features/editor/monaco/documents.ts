/**
 * Keeps Monaco's models and the workspace's bytes in step. Typing is applied to the bytes as edits, so the rest of a
 * file keeps its encoding and line ends, which Monaco would make uniform.
 */

import { decodeFile } from '../../../../c/source/encoding';
import { LineMap } from '../../../../c/source/span';
import { editFile } from '../../../../c/source/writing';
import { nextTask } from '../../../../workspace/pacing';
import { keepTab } from '../../../state/tabs';
import { engine } from '../../../state/worker';
import { changeWorkspace, useWorkspace } from '../../../state/workspace';
import { messageOf, notify } from '../../../ui/notices';
import { LANGUAGE, monaco, uriOf } from './monaco';

const BLOCK = 4096;
const LONG_FILE_BYTES = 100_000;

const normalized = (text: string): string => text.replace(/\r\n?/g, '\n');

export class Document {
  readonly model: monaco.editor.ITextModel;
  readonly readOnly: boolean;
  view: monaco.editor.ICodeEditorViewState | null = null;
  private syncing = false;
  /** The edits that came from outside, so that taking one back also leaves Monaco's history. */
  private readonly received: { version: number; before: string }[] = [];

  constructor(
    readonly path: string,
    private bytes: Uint8Array,
    inWorkspace: boolean,
  ) {
    const { text, binary } = decodeFile(bytes);
    this.readOnly = binary || !inWorkspace;
    this.model = monaco.editor.createModel(binary ? 'This file is not text.' : normalized(text), LANGUAGE, uriOf(path));
    if (this.model.getEOL() !== '\n') this.model.setEOL(monaco.editor.EndOfLineSequence.LF);
    // Colouring brackets parses the whole file when it is first shown.
    this.model.updateOptions({
      bracketColorizationOptions: { enabled: false, independentColorPoolPerBracketType: false },
    });
    this.model.onDidChangeContent((event) => this.syncing || this.store(event.changes));
  }

  private store(changes: readonly monaco.editor.IModelContentChange[]): void {
    const lines = new LineMap(decodeFile(this.bytes).text);
    const edits = changes.map(({ range, text }) => ({
      start: lines.offsetOf(range.startLineNumber, range.startColumn),
      end: lines.offsetOf(range.endLineNumber, range.endColumn),
      text,
    }));
    try {
      this.bytes = editFile(this.bytes, edits.reverse());
      changeWorkspace({ write: new Map([[this.path, this.bytes]]) });
      keepTab(this.path);
    } catch (error) {
      notify({ tone: 'error', text: messageOf(error) });
    }
    // What is shown must be what is stored, also when an edit was refused or changed how the bytes read.
    queueMicrotask(() => this.model.isDisposed() || this.show(normalized(decodeFile(this.bytes).text)));
  }

  receive(bytes: Uint8Array): void {
    if (bytes === this.bytes) return;
    this.bytes = bytes;
    this.show(normalized(decodeFile(bytes).text));
  }

  private show(text: string): void {
    const { model } = this;
    const before = model.getValue();
    if (text === before) return;
    this.syncing = true;
    const last = this.received.at(-1);
    if (last?.version === model.getAlternativeVersionId() && last.before === text) {
      this.received.pop();
      void model.undo();
    } else {
      model.pushStackElement();
      model.pushEditOperations(null, [this.difference(before, text)], () => null);
      model.pushStackElement();
      this.received.push({ version: model.getAlternativeVersionId(), before });
    }
    this.syncing = false;
  }

  private difference(before: string, after: string): monaco.editor.IIdentifiedSingleEditOperation {
    const most = Math.min(before.length, after.length);
    let head = 0;
    let tail = 0;
    // Comparing by the block first keeps this quick in a long file.
    while (head + BLOCK <= most && before.slice(head, head + BLOCK) === after.slice(head, head + BLOCK)) head += BLOCK;
    while (head < most && before[head] === after[head]) head++;
    while (tail < most - head && before[before.length - 1 - tail] === after[after.length - 1 - tail]) tail++;
    const range = monaco.Range.fromPositions(
      this.model.getPositionAt(head),
      this.model.getPositionAt(before.length - tail),
    );
    return { range, text: after.slice(head, after.length - tail) };
  }
}

const documents = new Map<string, Document>();

const isLong = (path: string): boolean => (useWorkspace.getState().files.get(path)?.length ?? 0) > LONG_FILE_BYTES;

/** A file of the workspace, or a built-in header. A long one is read in a task of its own, and shown in another. */
export async function openDocument(path: string): Promise<Document | undefined> {
  const builtIn = useWorkspace.getState().files.has(path) ? undefined : await engine.builtInText(path);
  if (isLong(path) && !documents.has(path)) await nextTask();
  const own = useWorkspace.getState().files.get(path);
  const bytes = own ?? (builtIn === undefined ? undefined : new TextEncoder().encode(builtIn));
  if (bytes && !documents.has(path)) documents.set(path, new Document(path, bytes, own !== undefined));
  if (isLong(path)) await nextTask();
  return documents.get(path);
}

useWorkspace.subscribe((workspace, before) => {
  for (const [path, document] of documents) {
    const bytes = workspace.files.get(path);
    if (workspace.id !== before.id || (!bytes && before.files.has(path))) {
      documents.delete(path);
      document.model.dispose();
    } else if (bytes) document.receive(bytes);
  }
});

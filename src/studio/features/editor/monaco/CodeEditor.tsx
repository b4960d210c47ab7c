import { type ReactElement, useEffect, useRef, useState } from 'react';
import { nextTask } from '../../../../workspace/pacing';
import { useCompile } from '../../../state/compile';
import { type Reveal, useEditor } from '../../../state/tabs';
import { useQuery } from '../../../state/useQuery';
import { engine } from '../../../state/worker';
import { useWorkspace } from '../../../state/workspace';
import { isOverlayOpen } from '../../../ui/overlays';
import { createEditor } from './createEditor';
import { type Document, openDocument } from './documents';
import { monaco, toMonacoRange } from './monaco';
import './monaco.css';
import { diagnosticsOf } from './providers';

type Editor = monaco.editor.IStandaloneCodeEditor;

/** Monaco wraps, folds and pairs brackets in a whole file at once, which would hold up the page for a long one. */
const MOST_WRAPPED_LINES = 3000;
const INACTIVE = { inlineClassName: 'inactive-code', className: 'inactive-line', isWholeLine: true };

export default function CodeEditor({ path }: { path: string | undefined }): ReactElement {
  const container = useRef<HTMLDivElement>(null);
  const [editor, setEditor] = useState<Editor>();
  useEffect(() => {
    const created = createEditor(container.current as HTMLElement);
    created.then(setEditor, (error) =>
      // Thrown while rendering, it reaches the boundary.
      setEditor(() => {
        throw error;
      }),
    );
    return () =>
      void created.then(
        (each) => each.dispose(),
        () => undefined,
      );
  }, []);
  const document = useDocument(editor, path);
  useMarkers(document);
  useInactiveRanges(editor, document);
  useReveal(editor, document);
  return <div ref={container} className="code-editor" />;
}

/** Puts a file in the editor, with the cursor and scroll position that it had. */
function useDocument(editor: Editor | undefined, path: string | undefined): Document | undefined {
  const workspace = useWorkspace(({ id }) => id);
  const [shown, setShown] = useState<Document>();
  useEffect(() => {
    if (!editor || path === undefined || !workspace) return;
    let current: Document | undefined;
    let wanted = true;
    void openDocument(path).then(async (document) => {
      if (!wanted) return;
      const isLong = (document?.model.getLineCount() ?? 0) > MOST_WRAPPED_LINES;
      // Otherwise the file that is leaving would be laid out again for the new options.
      editor.setModel(null);
      editor.updateOptions({
        readOnly: document?.readOnly,
        ariaLabel: path,
        wordWrap: isLong ? 'off' : 'on',
        folding: !isLong,
        matchBrackets: isLong ? 'never' : 'always',
      });
      await nextTask();
      if (!wanted || document?.model.isDisposed()) return;
      current = document;
      editor.setModel(document?.model ?? null);
      editor.restoreViewState(document?.view ?? null);
      setShown(document);
    });
    return () => {
      wanted = false;
      if (current) current.view = editor.saveViewState();
    };
  }, [editor, path, workspace]);
  return shown?.path === path && !shown?.model.isDisposed() ? shown : undefined;
}

function useMarkers(document: Document | undefined): void {
  const current = useCompile((state) => (state.compiling ? undefined : state.summary));
  useEffect(() => {
    if (!document || !current) return;
    const markers = diagnosticsOf(document.model).map((diagnostic) => ({
      ...toMonacoRange(diagnostic),
      code: diagnostic.code,
      message: diagnostic.message,
      severity: diagnostic.severity === 'error' ? monaco.MarkerSeverity.Error : monaco.MarkerSeverity.Warning,
    }));
    monaco.editor.setModelMarkers(document.model, 'scl', markers);
  }, [document, current]);
}

function useInactiveRanges(editor: Editor | undefined, document: Document | undefined): void {
  const ranges = useQuery(async () => (document ? engine.inactiveRanges(document.path) : []), [document]);
  useEffect(() => {
    const dimmed = (ranges ?? [])
      .filter(({ file }) => file === document?.path)
      .map((span) => ({ range: toMonacoRange(span), options: INACTIVE }));
    const decorations = editor?.createDecorationsCollection(dimmed);
    return () => decorations?.clear();
  }, [editor, document, ranges]);
}

function useReveal(editor: Editor | undefined, document: Document | undefined): void {
  const reveal = useEditor((state) => state.reveal);
  const done = useRef<Reveal>(undefined);
  useEffect(() => {
    if (!editor || !reveal || reveal.path !== document?.path || done.current === reveal) return;
    done.current = reveal;
    if (reveal.focus && !isOverlayOpen()) editor.focus();
    if (!reveal.range) return;
    const range = toMonacoRange(reveal.range);
    editor.layout();
    editor.setPosition(range.getStartPosition());
    editor.revealLinesInCenterIfOutsideViewport(
      range.startLineNumber,
      range.endLineNumber,
      monaco.editor.ScrollType.Immediate,
    );
    const options = reveal.fresh
      ? { isWholeLine: true, className: 'fresh-code', linesDecorationsClassName: 'fresh-code-edge' }
      : { className: 'revealed-code' };
    const marked = editor.createDecorationsCollection([{ range, options }]);
    const listener = editor.onDidChangeModelContent(() => marked.clear());
    return () => {
      marked.clear();
      listener.dispose();
    };
  }, [editor, document, reveal]);
}

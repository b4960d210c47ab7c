import { redoEdit, undoEdit } from '../../../state/history';
import { revealPosition } from '../../../state/interfaces';
import { registerGrammar } from './grammar';
import { monaco, pathOf } from './monaco';
import { positionOf, registerProviders } from './providers';
import { followSystemTheme } from './theme';

const FOLLOW_CURSOR_MS = 250;

registerGrammar();
registerProviders();
followSystemTheme();
void document.fonts.load('12px "JetBrains Mono"').then(() => monaco.editor.remeasureFonts());

export function createEditor(container: HTMLElement): monaco.editor.IStandaloneCodeEditor {
  const editor = monaco.editor.create(container, {
    model: null,
    automaticLayout: true,
    fontFamily: getComputedStyle(container).getPropertyValue('--font-code'),
    fontSize: 12.5,
    lineHeight: 19,
    padding: { top: 8 },
    lineNumbersMinChars: 4,
    minimap: { enabled: false },
    scrollBeyondLastLine: false,
    scrollbar: { useShadows: false, verticalScrollbarSize: 10, horizontalScrollbarSize: 10 },
    overviewRulerBorder: false,
    fixedOverflowWidgets: true,
    wordBasedSuggestions: 'off',
    quickSuggestions: { other: 'on', strings: 'on', comments: 'off' },
    suggest: { snippetsPreventQuickSuggestions: false },
    renderFinalNewline: 'on',
    wrappingIndent: 'indent',
    unusualLineTerminators: 'off',
    renderLineHighlightOnlyWhenFocus: true,
  });
  shareUndo(editor);
  followCursor(editor);
  return editor;
}

/** A wizard's edit may reach beyond this file, so Undo offers the step to the workspace's history first. */
function shareUndo(editor: monaco.editor.IStandaloneCodeEditor): void {
  const { KeyMod, KeyCode } = monaco;
  const bind = (keys: number, action: 'undo' | 'redo', step: (path: string) => boolean): void => {
    const run = (): void => {
      const model = editor.getModel();
      if (model && !step(pathOf(model.uri))) editor.trigger('keyboard', action, null);
    };
    editor.addCommand(keys, run, 'editorTextFocus');
  };
  bind(KeyMod.CtrlCmd | KeyCode.KeyZ, 'undo', undoEdit);
  bind(KeyMod.CtrlCmd | KeyMod.Shift | KeyCode.KeyZ, 'redo', redoEdit);
  bind(KeyMod.CtrlCmd | KeyCode.KeyY, 'redo', redoEdit);
}

/** The tree follows the cursor when the user moves it, but not while they type. */
function followCursor(editor: monaco.editor.IStandaloneCodeEditor): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  editor.onDidChangeCursorPosition(({ position, reason, source }) => {
    clearTimeout(timer);
    const model = editor.getModel();
    if (!model || reason !== monaco.editor.CursorChangeReason.Explicit || source === 'api') return;
    const reveal = (): unknown => editor.hasTextFocus() && revealPosition(positionOf(model, position));
    timer = setTimeout(reveal, source === 'mouse' ? 0 : FOLLOW_CURSOR_MS);
  });
}

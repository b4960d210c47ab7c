import { nextTask } from '../../../../workspace/pacing';
import { redoEdit, undoEdit } from '../../../state/history';
import { revealPosition } from '../../../state/interfaces';
import { registerGrammar } from './grammar';
import { LANGUAGE, monaco, pathOf } from './monaco';
import { positionOf, registerProviders } from './providers';
import { followSystemTheme } from './theme';

const FOLLOW_CURSOR_MS = 250;

const FONT_SIZE = 12.5;
/** Characters that Monaco measures, and for which the browser must look through other fonts. */
const RARE_CHARACTERS = '\uff4d→\uffeb·\u2e31';

const afterPaint = (): Promise<void> => new Promise((resolve) => requestAnimationFrame(() => resolve(nextTask())));

function layOut(text: string, font: string): void {
  const span = Object.assign(document.createElement('span'), { textContent: text, className: 'visually-hidden' });
  span.style.font = font;
  document.body.append(span);
  span.getBoundingClientRect();
  span.remove();
}

/** All that creating the first editor would otherwise do in one long task. */
async function prepare(fontFamily: string): Promise<void> {
  const font = `${FONT_SIZE}px ${fontFamily}`;
  const loaded = document.fonts.load(font).catch(() => undefined);
  const steps = [
    followSystemTheme,
    registerGrammar,
    registerProviders,
    // This also puts the theme's styles in the page.
    () => monaco.editor.colorize('#pragma scl_function(f)\nint f(char *a[2]); /* "" */', LANGUAGE, {}),
    afterPaint,
    () => monaco.editor.createModel('', LANGUAGE).dispose(),
    () => loaded,
    ...['', 'bold ', 'italic '].map((style) => () => layOut(RARE_CHARACTERS, style + font)),
  ];
  for (const step of steps) {
    await nextTask();
    await step();
  }
  await nextTask();
}

let prepared: Promise<void> | undefined;

export async function createEditor(container: HTMLElement): Promise<monaco.editor.IStandaloneCodeEditor> {
  const fontFamily = getComputedStyle(container).getPropertyValue('--font-code');
  prepared ??= prepare(fontFamily);
  await prepared;
  const editor = monaco.editor.create(container, {
    model: null,
    automaticLayout: true,
    fontFamily,
    fontSize: FONT_SIZE,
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
  await nextTask();
  shareUndo(editor);
  followCursor(editor);
  // The first view and its first drawing run much code for the first time, which is enough for a task without a file.
  const blank = monaco.editor.createModel('', LANGUAGE);
  await nextTask();
  editor.setModel(blank);
  await afterPaint();
  blank.dispose();
  await nextTask();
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

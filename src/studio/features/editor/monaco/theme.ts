import { monaco } from './monaco';

const THEME = 'studio';

/** Monaco takes only colours spelled out in hexadecimal, so the tokens are read back from the page. */
function applyTheme(dark: boolean): void {
  const style = getComputedStyle(document.documentElement);
  const token = (name: string): string =>
    style
      .getPropertyValue(`--${name}`)
      .trim()
      .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
  const rule = (kind: string, name: string, fontStyle?: string): monaco.editor.ITokenThemeRule => ({
    token: kind,
    foreground: token(name),
    fontStyle,
  });
  monaco.editor.defineTheme(THEME, {
    base: dark ? 'vs-dark' : 'vs',
    inherit: false,
    rules: [
      rule('', 'text'),
      rule('comment', 'text-muted'),
      rule('keyword', 'accent'),
      rule('type', 'teal'),
      rule('directive', 'violet'),
      rule('pragma', 'violet', 'bold'),
      rule('attribute', 'success', 'bold'),
      rule('string', 'success'),
      rule('number', 'warning'),
      rule('constant', 'warning'),
    ],
    colors: {
      'editor.background': token('surface'),
      'editor.foreground': token('text'),
      'editor.lineHighlightBackground': token('surface-side'),
      'editor.selectionBackground': token('surface-selected'),
      'editorLineNumber.foreground': token('text-muted'),
      'editorLineNumber.activeForeground': token('text'),
      'editorIndentGuide.background1': token('surface-hover'),
      'editorError.foreground': token('error'),
      'editorWarning.foreground': token('warning'),
      'editorWidget.background': token('surface-raised'),
      'editorWidget.border': token('border'),
      'editorSuggestWidget.selectedBackground': token('surface-selected'),
      'editorSuggestWidget.selectedForeground': token('text'),
      'editorSuggestWidget.selectedIconForeground': token('text'),
      'editorSuggestWidget.focusHighlightForeground': token('accent'),
      ...Object.fromEntries([1, 2, 3].map((depth) => [`editorBracketHighlight.foreground${depth}`, token('text')])),
      'scrollbarSlider.background': `${token('border-strong')}44`,
      focusBorder: token('accent'),
    },
  });
  monaco.editor.setTheme(THEME);
}

export function followSystemTheme(): void {
  const dark = matchMedia('(prefers-color-scheme: dark)');
  dark.addEventListener('change', () => applyTheme(dark.matches));
  applyTheme(dark.matches);
}

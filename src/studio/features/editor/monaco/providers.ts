/** Answers Monaco's questions about the text by asking the worker. */
import type { Diagnostic } from '../../../../c';
import type { Completion, Position } from '../../../../engine/language/types';
import { useCompile } from '../../../state/compile';
import { fixesFor } from '../../../state/slots';
import { openFile } from '../../../state/tabs';
import { engine } from '../../../state/worker';
import { openDocument } from './documents';
import { LANGUAGE, monaco, pathOf, toMonacoRange, uriOf } from './monaco';

const RUN_FIX = 'studio.runFix';
const { CompletionItemKind } = monaco.languages;
const COMPLETION_KINDS: Record<Completion['kind'], monaco.languages.CompletionItemKind> = {
  pragma: CompletionItemKind.Snippet,
  keyword: CompletionItemKind.Keyword,
  function: CompletionItemKind.Function,
  field: CompletionItemKind.Field,
  type: CompletionItemKind.Struct,
  constant: CompletionItemKind.Constant,
  variable: CompletionItemKind.Variable,
};

export function positionOf(model: monaco.editor.ITextModel, at: monaco.IPosition): Position {
  return { file: pathOf(model.uri), line: at.lineNumber, column: at.column };
}

export function diagnosticsOf(model: monaco.editor.ITextModel): Diagnostic[] {
  const path = pathOf(model.uri);
  return useCompile.getState().summary?.diagnostics.filter(({ file }) => file === path) ?? [];
}

/** Monaco reads Markdown, and a header's comments must stay text. */
function asText(text: string): monaco.IMarkdownString {
  return { value: text.replace(/[!-/:-@[-`{-~]/g, '\\$&').replaceAll('\n', '  \n') };
}

function asCode(code: string): monaco.IMarkdownString {
  const fence = '`'.repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map((run) => run.length)) + 1);
  return { value: `${fence}${LANGUAGE}\n${code}\n${fence}` };
}

function registerHover(): void {
  monaco.languages.registerHoverProvider(LANGUAGE, {
    async provideHover(model, at) {
      const hover = await engine.hover(positionOf(model, at));
      return hover && { contents: [asCode(hover.code), ...hover.paragraphs.map(asText)] };
    },
  });
}

function registerDefinitions(): void {
  monaco.languages.registerDefinitionProvider(LANGUAGE, {
    async provideDefinition(model, at) {
      const span = await engine.definition(positionOf(model, at));
      // Monaco previews the place, so its model must exist.
      return span && (await openDocument(span.file)) ? { uri: uriOf(span.file), range: toMonacoRange(span) } : null;
    },
  });
  monaco.editor.registerEditorOpener({
    openCodeEditor(_source, uri, place) {
      const { lineNumber: line, column } = monaco.Range.isIRange(place)
        ? monaco.Range.getStartPosition(place)
        : (place ?? { lineNumber: 1, column: 1 });
      openFile(pathOf(uri), { range: { line, column, endLine: line, endColumn: column }, focus: true });
      return true;
    },
  });
}

function registerCompletion(): void {
  monaco.languages.registerCompletionItemProvider(LANGUAGE, {
    triggerCharacters: ['(', ',', '.', '>', ' ', '"'],
    async provideCompletionItems(model, at) {
      if (!/^\s*#\s*pragma\s/.test(model.getLineContent(at.lineNumber))) return { suggestions: [] };
      const { items, column, endColumn, incomplete } = await engine.completions(positionOf(model, at));
      const suggestions = items.map((item, index) => ({
        label: { label: item.label, description: item.detail },
        kind: COMPLETION_KINDS[item.kind],
        documentation: item.documentation,
        insertText: item.snippet ?? item.label,
        insertTextRules: item.snippet ? monaco.languages.CompletionItemInsertTextRule.InsertAsSnippet : undefined,
        command: item.snippet ? { id: 'editor.action.triggerSuggest', title: 'Suggest arguments' } : undefined,
        sortText: String(index).padStart(5, '0'),
        range: new monaco.Range(at.lineNumber, column, at.lineNumber, endColumn),
      }));
      return { suggestions, incomplete };
    },
  });
  monaco.languages.registerSignatureHelpProvider(LANGUAGE, {
    signatureHelpTriggerCharacters: ['(', ','],
    async provideSignatureHelp(model, at) {
      const help = await engine.pragmaHelp(positionOf(model, at));
      if (!help) return null;
      const signatures = help.forms.map((label) => ({ label, documentation: help.summary, parameters: [] }));
      return { value: { signatures, activeSignature: 0, activeParameter: 0 }, dispose: () => undefined };
    },
  });
}

function registerFixes(): void {
  monaco.editor.registerCommand(RUN_FIX, (_services, run: () => unknown) => run());
  monaco.languages.registerCodeActionProvider(LANGUAGE, {
    provideCodeActions(model, range) {
      const near = diagnosticsOf(model).filter(
        ({ line, endLine }) => line <= range.endLineNumber && endLine >= range.startLineNumber,
      );
      const actions = near
        .flatMap(fixesFor)
        .map(({ title, run }) => ({ title, kind: 'quickfix', command: { id: RUN_FIX, title, arguments: [run] } }));
      return { actions, dispose: () => undefined };
    },
  });
}

export function registerProviders(): void {
  registerHover();
  registerDefinitions();
  registerCompletion();
  registerFixes();
}

/** Highlighting: C and C++ as headers use them, with SCL's pragmas set apart. */
import { LANGUAGE, monaco } from './monaco';

const KEYWORDS = `alignas alignof auto break case class const constexpr continue default delete do else enum explicit
  extern false for friend goto if inline namespace new noexcept nullptr operator private protected public register
  restrict return sizeof static static_assert struct switch template this true typedef typename union using virtual
  volatile while _Alignas _Atomic _Noreturn _Static_assert __attribute__ __declspec __inline __restrict`.split(/\s+/);
const TYPES = 'bool char double float int long short signed unsigned void wchar_t _Bool'.split(' ');

const grammar: monaco.languages.IMonarchLanguage = {
  keywords: KEYWORDS,
  types: TYPES,
  tokenizer: {
    root: [
      [/^(\s*#\s*pragma\s+)(scl_\w*)/, ['directive', 'pragma']],
      [/^(\s*#\s*include\s*)(<[^>]*>)/, ['directive', 'string']],
      [/^\s*#\s*\w+/, 'directive'],
      [/\/\*/, 'comment', '@comment'],
      [/\/\/.*/, 'comment'],
      [
        /"(IN|OUT|INOUT|RETURN|INRETURN|PRIVATE|POOL|RETAINED|SHARED|TRACKED|RELEASED|TERMINATED|REFERENCE|DEFINITION|IMPLICIT|EXPLICIT)"/,
        'attribute',
      ],
      [/"([^"\\]|\\.)*"?|'([^'\\]|\\.)+'/, 'string'],
      [/\.?\d([eEpP][+-]|[\w.'])*/, 'number'],
      [/[A-Z_][A-Z\d_]+\b/, 'constant'],
      [/\w+/, { cases: { '@keywords': 'keyword', '@types': 'type', '~\\w+_t': 'type', '@default': 'identifier' } }],
      [/[{}()[\]]/, '@brackets'],
    ],
    comment: [
      [/\*\//, 'comment', '@pop'],
      [/[^*]+|\*/, 'comment'],
    ],
  },
};

const BRACKETS: [string, string][] = [
  ['{', '}'],
  ['[', ']'],
  ['(', ')'],
];

export function registerGrammar(): void {
  monaco.languages.register({ id: LANGUAGE });
  monaco.languages.setMonarchTokensProvider(LANGUAGE, grammar);
  monaco.languages.setLanguageConfiguration(LANGUAGE, {
    comments: { lineComment: '//', blockComment: ['/*', '*/'] },
    brackets: BRACKETS,
    autoClosingPairs: [
      ...BRACKETS.map(([open, close]) => ({ open, close })),
      { open: '"', close: '"', notIn: ['string'] },
    ],
  });
}

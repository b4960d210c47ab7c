/** The syntax of specifiers. Parentheses only group, so a specifier is a name and a flat list of moves. */
import { joinSpans, type PragmaToken, type Span } from '../../c';
import { refuse } from '../language/rules';

export type Move = { span: Span } & ({ kind: '.' | '->'; name: string } | { kind: '*' | '[]' | '()' });

export interface SpecifierSyntax {
  /** The name that it starts with, which for a type may be several words. */
  head: PragmaToken[];
  headSpan: Span;
  /** The stars after a type. */
  pointers: number;
  moves: Move[];
}

const TYPE_WORDS = /^(struct|union|enum|class|const|volatile|signed|unsigned|long|short)$/;
const DEEPEST = 64;

/** `span` is that of the whole argument. */
export function parseSpecifier(tokens: readonly PragmaToken[], span: Span): SpecifierSyntax {
  const syntax: SpecifierSyntax = { head: [], headSpan: span, pointers: 0, moves: [] };
  let at = 0;
  const accept = (text: string): PragmaToken | undefined => (tokens[at]?.text === text ? tokens[at++] : undefined);
  const unexpected = (wanted: string): never => {
    const found = tokens[at] ? `'${tokens[at].text}'` : 'nothing';
    return refuse('GEN-1', tokens[at]?.span ?? span, `Expected ${wanted} in this specifier, but found ${found}.`);
  };
  const name = (): PragmaToken => (tokens[at]?.kind === 'identifier' ? tokens[at++] : unexpected('a name'));

  // root = { type-word } name { "::" name } { "*" }
  function root(): void {
    const start = at;
    accept('::');
    while (TYPE_WORDS.test(name().text) && tokens[at]?.kind === 'identifier');
    while (accept('::')) name();
    syntax.head = tokens.slice(start, at);
    syntax.headSpan = joinSpans(tokens[start].span, tokens[at - 1].span);
    while (accept('*')) syntax.pointers++;
  }

  // step = "." name | "->" name | "[]" | "()"
  function step(): boolean {
    const token = accept('.') ?? accept('->') ?? accept('[') ?? accept('(');
    if (!token) return false;
    if (token.text === '.' || token.text === '->') {
      const member = name();
      syntax.moves.push({ kind: token.text, name: member.text, span: member.span });
    } else if (token.text === '[') {
      if (!accept(']')) refuse('ADDR-2', token.span, "'[]' selects every element, and takes no index.");
      syntax.moves.push({ kind: '[]', span: token.span });
    } else if (accept(')')) syntax.moves.push({ kind: '()', span: token.span });
    else unexpected("')'");
    return true;
  }

  // specifier = "*" specifier | ( root | "(" specifier ")" ) { step }
  function specifier(depth: number): void {
    if (depth > DEEPEST) refuse('GEN-1', span, `This specifier is nested more than ${DEEPEST} deep.`);
    const star = accept('*');
    if (star) {
      specifier(depth + 1);
      syntax.moves.push({ kind: '*', span: star.span });
      return;
    }
    if (accept('(')) {
      specifier(depth + 1);
      if (!accept(')')) unexpected("')'");
    } else root();
    while (step());
  }

  specifier(0);
  if (at < tokens.length) unexpected("'.', '->' or '[]'");
  if (syntax.moves.length > DEEPEST) refuse('GEN-1', span, `This specifier has more than ${DEEPEST} steps.`);
  return syntax;
}

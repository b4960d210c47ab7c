import { type DecodedFile, decodeFile, isCodePage } from './encoding';
import { JoinedText } from './joined-text';
import { type LexedText, lex, tokenEnd } from './lexer';
import { LIMITS } from './limits';
import { LineMap, type Span } from './span';

/** One version of a file, decoded and lexed. Token offsets index `joined`. */
export class SourceFile {
  readonly decoded: DecodedFile;
  readonly joined: JoinedText;
  readonly tokens: LexedText;
  readonly tooLarge: boolean;
  private lineMap: LineMap | undefined;

  constructor(
    readonly path: string,
    public content: Uint8Array | string,
  ) {
    this.tooLarge = content.length > LIMITS.fileBytes;
    this.decoded =
      typeof content === 'string'
        ? { text: content, encoding: 'utf-8', bom: false, lineEnd: '\n', binary: false }
        : decodeFile(this.tooLarge ? new Uint8Array() : content);
    const { text, encoding } = this.decoded;
    this.joined = new JoinedText(text, isCodePage(encoding) ? encoding : undefined);
    this.tokens = lex(this.joined);
  }

  get lines(): LineMap {
    this.lineMap ??= new LineMap(this.decoded.text);
    return this.lineMap;
  }

  /** Takes offsets of `joined`. */
  span(start: number, end: number): Span {
    const from = this.joined.originalOffset(start);
    return this.lines.span(this.path, from, end > start ? this.joined.originalOffset(end - 1) + 1 : from);
  }

  lineOf(token: number): number {
    return this.lines.lineOf(this.joined.originalOffset(this.tokens.starts[token]));
  }

  tokenSpan(first: number, last = first): Span {
    return this.span(this.tokens.starts[first], tokenEnd(this.tokens, last));
  }
}

export function sameElements(a: Uint8Array | Int32Array, b: Uint8Array | Int32Array): boolean {
  if (a.length !== b.length) return false;
  for (let i = 0; i < a.length; i++) if (a[i] !== b[i]) return false;
  return true;
}

/** Whether the preprocessor and the parser would see the same in both versions of a file. */
export function readsAlike(a: SourceFile, b: SourceFile): boolean {
  return (
    a.tooLarge === b.tooLarge &&
    a.decoded.binary === b.decoded.binary &&
    (a.tokens.openComment === undefined) === (b.tokens.openComment === undefined) &&
    sameElements(a.tokens.codes, b.tokens.codes)
  );
}

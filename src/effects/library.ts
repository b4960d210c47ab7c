/** The summaries of the standard C library's functions, as its standard describes them. No other library has any. */
import { AT_THE_CALL as site } from './calls';
import { ANY, type Extent, type Fact, losing, type Origin, type Pointee, type Summary, UNTOUCHED } from './summary';

const YES: Fact = { answer: 'yes', site };
const MAYBE: Fact = { answer: 'unknown', site, cause: 'unproved' };

const parameter = (index: number) => ({
  constant: 0,
  terms: [{ factor: 1, atom: { kind: 'parameter', index } as const }],
});
const count = (index: number): Extent => ({ ...parameter(index), site, isLoose: false, isReached: true });
const product = (left: number, right: number): Extent => ({
  ...count(left),
  terms: [{ factor: 1, atom: { kind: 'product', left: parameter(left), right: parameter(right) } }],
});

const buffer: Pointee = { ...UNTOUCHED, indexed: { site, steps: [] } };
const reads = (...extents: Extent[]): Pointee => ({ ...buffer, read: YES, readFirst: YES, extents });
const writes = (...extents: Extent[]): Pointee => ({ ...buffer, written: YES, mayWrite: undefined, extents });
const fills = (extent: Extent): Pointee => ({ ...writes(extent), filled: extent });
const text = (...extents: Extent[]): Pointee => ({ ...reads(...extents), scanned: YES });
const format: Pointee = { ...text(), formatted: site };
const appends: Pointee = { ...text(), written: YES, mayWrite: undefined };
/** One object, whose size only its type tells. */
const setsOne: Pointee = { ...UNTOUCHED, written: YES, mayWrite: undefined };
const readsOne: Pointee = { ...UNTOUCHED, read: YES, readFirst: YES };
const _ = UNTOUCHED;
const stream: Pointee = { ...readsOne, written: YES, mayWrite: undefined };
const anything = losing(UNTOUCHED, { answer: 'unknown', site, cause: 'pointer call' });

const into = (index: number): Origin => ({ kind: 'argument', path: [index] });
const same = (index: number): Origin => ({ kind: 'argument', path: [index], offset: { constant: 0, terms: [] } });
const pointersOf = (index: number): Origin => ({
  kind: 'argument',
  path: [index, ANY],
  offset: { constant: 0, terms: [] },
});
const NEW: Origin = { kind: 'new' };
const holding = (pointee: Pointee, offset: 0 | typeof ANY, origin: Origin): Pointee => ({
  ...pointee,
  stores: [{ offset, origin, site }],
});

const printed: Partial<Summary> = { rest: { ...UNTOUCHED, read: MAYBE, readFirst: MAYBE } };
const scannedInto: Partial<Summary> = { rest: { ...UNTOUCHED, written: MAYBE, mayWrite: undefined } };
const giving = (...result: Origin[]): Partial<Summary> => ({ result });

const TABLE: [names: string, parameters: Pointee[], more?: Partial<Summary>][] = [
  ['memcpy memmove', [holding(fills(count(2)), ANY, pointersOf(1)), reads(count(2))], giving(same(0))],
  ['memset', [fills(count(2))], giving(same(0))],
  ['memcmp', [reads(count(2)), reads(count(2))]],
  ['memchr', [reads(count(2))], giving(into(0))],
  ['strlen wcslen', [text()], { measuresText: true }],
  ['atoi atol atoll atof puts perror remove system', [text()]],
  ['strnlen', [text(count(1))], { resultAtMost: [parameter(1)] }],
  ['strcpy wcscpy', [writes(), text()], giving(same(0))],
  ['strncpy', [fills(count(2)), text(count(2))], giving(same(0))],
  ['strcat wcscat', [appends, text()], giving(same(0))],
  ['strncat', [appends, text(count(2))], giving(same(0))],
  ['strcmp strcoll strspn strcspn rename wcscmp', [text(), text()]],
  ['strncmp', [text(count(2)), text(count(2))]],
  ['strxfrm', [writes(count(2)), text()]],
  ['strchr strrchr', [text()], giving(into(0))],
  ['strstr strpbrk', [text(), text()], giving(into(0))],
  ['strdup', [text()], giving(NEW)],
  ['strndup', [text(count(1))], giving(NEW)],
  ['strtol strtoul strtoll strtoull strtoimax strtoumax strtod strtof strtold', [text(), holding(setsOne, 0, into(0))]],
  ['strerror', [], giving({ kind: 'static' })],
  ['getenv', [text()], giving({ kind: 'static' })],
  ['malloc calloc aligned_alloc alloca tmpfile', [], giving(NEW)],
  [
    'realloc',
    [{ ...UNTOUCHED, read: MAYBE, readFirst: MAYBE, freed: YES }],
    { result: [NEW], newHolds: [pointersOf(0)] },
  ],
  ['free', [{ ...UNTOUCHED, freed: YES }]],
  [
    'qsort',
    [
      { ...anything, read: YES, readFirst: YES, written: YES, partialExtents: [product(1, 2)] },
      _,
      _,
      { ...UNTOUCHED, called: YES },
    ],
  ],
  [
    'bsearch',
    [anything, { ...anything, partialExtents: [product(2, 3)] }, _, _, { ...UNTOUCHED, called: YES }],
    giving(into(1)),
  ],
  ['printf', [text()], printed],
  ['fprintf', [stream, text()], printed],
  ['sprintf', [writes(), text()], printed],
  ['snprintf', [writes(count(1)), _, text()], printed],
  ['vprintf', [format]],
  ['vfprintf', [stream, format]],
  ['vsprintf', [writes(), format]],
  ['vsnprintf', [writes(count(1)), _, format]],
  ['scanf', [text()], scannedInto],
  ['sscanf', [text(), text()], scannedInto],
  ['fscanf', [stream, text()], scannedInto],
  ['fopen', [text(), text()], giving(NEW)],
  ['fclose', [{ ...stream, freed: YES }]],
  ['fread', [writes(product(1, 2)), _, _, stream], { resultAtMost: [parameter(2)] }],
  ['fwrite', [reads(product(1, 2)), _, _, stream], { resultAtMost: [parameter(2)] }],
  ['fgets', [writes(count(1)), _, stream], giving(same(0))],
  ['fputs', [text(), stream]],
  ['fputc putc ungetc', [_, stream]],
  ['fgetc getc fflush fseek ftell rewind feof ferror clearerr', [stream]],
  ['time', [setsOne]],
  ['mktime', [{ ...readsOne, written: YES, mayWrite: undefined }]],
  ['gmtime localtime asctime ctime', [readsOne], giving({ kind: 'static' })],
  ['strftime', [writes(count(1)), _, text(), readsOne]],
  ['frexp frexpf frexpl modf modff modfl', [_, setsOne]],
  [
    'abs labs llabs putchar srand exit _Exit isalnum isalpha isblank iscntrl isdigit isgraph islower isprint ispunct isspace isupper isxdigit tolower toupper',
    [],
  ],
];

const SUMMARIES = new Map(
  TABLE.flatMap(([names, parameters, more]) =>
    names
      .split(' ')
      .map((name): [string, Summary] => [
        name,
        { parameters, rest: _, result: [], newHolds: [], resultAtMost: [], ...more },
      ]),
  ),
);

export const librarySummary = (name: string): Summary | undefined => SUMMARIES.get(name.replace(/^__builtin_/, ''));

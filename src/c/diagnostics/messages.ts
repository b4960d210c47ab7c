/** Every diagnostic of the front end. docs/headers.md lists them. */
import { type Condition, defineDiagnostic, type Fix } from './diagnostic';

const sentence = (code: string, severity: 'error' | 'warning' = 'error') =>
  defineDiagnostic<string>({ code, severity, message: (text) => text });

export const syntaxError = sentence('C-1');

export const missingInclude = defineDiagnostic<{ name: string; angled: boolean; conditions: Condition[] }>({
  code: 'C-2',
  severity: 'error',
  message: ({ name }) => `Cannot find '${name}'. Add the file, or its folder as an include directory.`,
  detail: (args) => ({ kind: 'missing-include', ...args }),
});

/** Offers each macro whose absence led to the `#error`. */
function definitionsToTry(conditions: Condition[]): Fix[] {
  const innermost = conditions.slice(conditions.slice(0, -1).findLastIndex(({ taken }) => taken) + 1);
  const names = innermost.flatMap(({ macros }) => macros.filter(({ defined }) => !defined).map(({ name }) => name));
  return [...new Set(names)].map((name) => ({ title: `Define ${name}`, change: { kind: 'define', definition: name } }));
}

export const errorDirective = defineDiagnostic<{ text: string; conditions: Condition[] }>({
  code: 'C-3',
  severity: 'error',
  message: ({ text }) => `#error ${text}`.trimEnd(),
  fixes: ({ conditions }) => definitionsToTry(conditions),
  detail: (args) => ({ kind: 'error-directive', ...args }),
});

export const warningDirective = sentence('C-4', 'warning');

export const unknownType = defineDiagnostic<string>({
  code: 'C-5',
  severity: 'error',
  message: (name) => `Unknown type name '${name}'. Include the header that declares it.`,
  detail: (name) => ({ kind: 'unknown-type', name }),
});

export const unknownWord = defineDiagnostic<{ name: string; called: boolean; isMember: boolean }>({
  code: 'C-6',
  severity: 'error',
  message: ({ name }) =>
    `'${name}' is no known macro, keyword or type. Include the header that defines it, or define it.`,
  // Without a macro that stands for members or sets their alignment, the header would compile to another layout.
  fixes: ({ name, called, isMember }) =>
    isMember || /pack|align/i.test(name)
      ? []
      : [
          {
            title: `Define ${name} as nothing`,
            change: { kind: 'define', definition: `${name}${called ? '(...)' : ''}=` },
          },
        ],
  detail: ({ name }) => ({ kind: 'unknown-word', name }),
});

export const emptyTypeMacro = defineDiagnostic<{ macro: string; name: string }>({
  code: 'C-5',
  severity: 'error',
  message: ({ macro, name }) =>
    `'${name}' has no type, since the macro '${macro}' is defined as nothing. Check the conditions that define it.`,
});

export const badDirective = sentence('C-7');
export const badMacroUse = sentence('C-8');

export const macroRedefined = defineDiagnostic<string>({
  code: 'C-9',
  severity: 'warning',
  message: (name) => `The macro '${name}' is defined again, differently.`,
});

export const includeSpelling = defineDiagnostic<{ written: string; actual: string; fixes: Fix[] }>({
  code: 'C-10',
  severity: 'warning',
  message: ({ written, actual }) => `Only Windows finds '${written}' by that name. Write '${actual}'.`,
  fixes: ({ fixes }) => fixes,
});

export const badConstant = sentence('C-11');
export const badDeclaration = sentence('C-12');
export const assertionFailed = sentence('C-13');
export const badLayoutPragma = sentence('C-14', 'warning');
export const unreadableFile = sentence('C-15');

export const limitExceeded = defineDiagnostic<string>({
  code: 'C-16',
  severity: 'error',
  message: (cause) => `Stopped: ${cause}.`,
});

export const doubtfulDeclaration = sentence('C-17', 'warning');

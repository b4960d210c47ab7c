/** scl_variable: the host may read a variable, and write it unless it is const or marked READ. */
import { bare, layoutOf, note, qualifiersOf, type VariableDecl, whyNoLayout } from '../../c';
import { variableRoot } from '../fields/root';
import { withoutArrays } from '../fields/type-facts';
import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';
import type { Reader } from '../reading/reader';

const ACCESS = ['READ'] as const;

export const sclVariable: PragmaDefinition = {
  name: 'scl_variable',
  role: 'capture',
  summary: 'Captures a variable, so that the host can read, write and watch it. With READ it cannot be written.',
  form: [
    { role: 'name', kind: 'variable' },
    { role: 'access', kind: 'keyword', keywords: ACCESS, optional: true },
  ],
  read(args, reader) {
    const { pragma, program } = reader;
    const argument = args.get('name');
    const declaration = readVariable(argument, reader);
    const { qualifiedName: name, type, loc } = declaration;
    pragma.subject = name;
    const access = args.optional('access');
    if (access) reader.keyword(access, ACCESS, 'VAR-3', 'kind of access');
    const earlier = program.named(name);
    if (earlier) {
      const notes = [note(earlier.pragma.span, 'It is captured here.')];
      refuse('VAR-2', argument.span, `'${name}' is captured twice.`, { notes });
    }
    const readOnly = access !== undefined || qualifiersOf(withoutArrays(type)).const;
    const root = variableRoot(declaration);
    program.capture({ kind: 'variable', name, pragma, loc, root, declaration, readOnly });
  },
};

export const whyStatic = (name: string): string =>
  `'${name}' cannot be captured: it is static, so no other file can reach it. Remove 'static' from its definition, or capture a function that returns it.`;

function readVariable(argument: Argument, reader: Reader): VariableDecl {
  const { span, text } = argument;
  if (/[.[]|->/.test(text)) refuse('VAR-1', span, `'${text}' is a part of a variable. Capture the whole variable.`);
  const declaration = reader.declaration(argument, 'VAR-1', 'variable');
  if (declaration.kind !== 'variable') refuse('VAR-1', span, `'${text}' is not a variable.`);
  const { name, type, external } = declaration;
  if (!external) refuse('VAR-1', span, whyStatic(name));
  if (declaration.attributes.some((each) => each.name === 'thread_local' || each.name === 'thread'))
    refuse(
      'VAR-1',
      span,
      `'${name}' cannot be captured: each thread has its own, and the host would get the runtime's.`,
    );
  if (bare(type).kind === 'reference' || !layoutOf(type, reader.program.unit.target)) {
    const advice = bare(type).kind === 'array' ? ' Declare it again before this pragma, with its length.' : '';
    const why = bare(type).kind === 'reference' ? 'it is a reference' : whyNoLayout(type);
    refuse('VAR-1', span, `'${name}' cannot be captured: ${why}.${advice}`);
  }
  return declaration;
}

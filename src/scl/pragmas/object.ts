/** scl_object: the host may pass a variable's address by name. */

import { refuse } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';

export const sclObject: PragmaDefinition = {
  name: 'scl_object',
  role: 'capture',
  summary: "Publishes a variable's address, so that the host can pass it by name as an opaque pointer.",
  form: [{ role: 'name', kind: 'variable' }],
  read(args, reader) {
    const { pragma, program } = reader;
    const { text, span } = args.get('name');
    const declaration = reader.declaration(args.get('name'), 'OBJ-1', 'variable');
    if (declaration.kind !== 'variable') refuse('OBJ-1', span, `'${text}' is not a variable.`);
    if (!declaration.external)
      refuse('OBJ-1', span, `'${text}' has no external linkage, so no other file can reach it.`);
    pragma.subject = declaration.qualifiedName;
    if (!program.objects.some((each) => each.declaration === declaration))
      program.objects.push({ declaration, pragma });
  },
};

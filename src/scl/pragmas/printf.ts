/** scl_printf: the last named parameter of a variadic function is a format like printf's. */
import { isBeforeEllipsis } from '../fields/formats';
import { refuse } from '../language/rules';
import type { PragmaDefinition } from '../reading/form';

export const sclPrintf: PragmaDefinition = {
  name: 'scl_printf',
  role: 'qualifier',
  summary: "The parameter is a format like printf's. The caller fills it in, and the text is sent.",
  form: [{ role: 'target', kind: 'target' }],
  suits: isBeforeEllipsis,
  read({ target }, reader) {
    const { field, span } = target;
    if (!isBeforeEllipsis(field))
      refuse('STR-5', span, `'${field.specifier}' is no format: that is the 'char *' just before a function's '...'.`);
    reader.qualify(target, 'format', true);
  },
};

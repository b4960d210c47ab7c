/** scl_msg_bind: tools show a one-way command and its responses as one exchange. */

import type { Argument } from '../language/pragma';
import { refuse } from '../language/rules';
import type { CapturedMessage } from '../model';
import type { PragmaDefinition } from '../reading/form';
import type { Reader } from '../reading/reader';

export const sclMsgBind: PragmaDefinition = {
  name: 'scl_msg_bind',
  role: 'capture',
  summary: 'Shows a one-way command and the one-way responses to it as one exchange.',
  form: [
    { role: 'command', kind: 'interface' },
    { role: 'responses', kind: 'interface', repeats: true },
  ],
  read(args, reader) {
    const command = findMessage(args.get('command'), reader);
    reader.pragma.subject = command.name;
    if (command.exchange !== 'command') {
      refuse('BIND-2', args.get('command').span, `'${command.name}' comes first, so it must be a one-way command.`);
    }
    const responses = args.all('responses').map((argument) => {
      const { name, exchange } = findMessage(argument, reader);
      return exchange === 'response' ? name : refuse('BIND-3', argument.span, `'${name}' is not a one-way response.`);
    });
    command.responses = [...new Set([...command.responses, ...responses])];
  },
};

function findMessage({ text, tokens, span }: Argument, { program, scope }: Reader): CapturedMessage {
  const outcome = scope.evaluate(tokens);
  const id = outcome.ok && outcome.value.kind === 'integer' ? Number(outcome.value.value) : undefined;
  const found = program.named(text) ?? program.interfaces.find((each) => each.kind === 'message' && each.smid === id);
  return found?.kind === 'message' ? found : refuse('BIND-1', span, `No earlier scl_msg captures '${text}'.`);
}

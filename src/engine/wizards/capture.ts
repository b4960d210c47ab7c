/** The Capture dialog: every kind of capture, with its options. */
import { bare, isRecord, printPrototype, printType } from '../../c';
import type { CapturedMessage, Interface, SclPragma } from '../../scl';
import { type Addition, type PragmaCall, splitArguments } from '../../scl/edit';
import { integerOf } from '../constants';
import { spanOf } from '../outline/outline';
import { plural } from '../words';
import type { CaptureForm, Choices, Facts, Reach } from './choices';
import { type PragmaEdit, withoutUnchanged } from './plan';
import { tryCalls } from './trials';
import { call, firstMissing, named, quoted, type Sitting, type Subject } from './wizard';

type Capture = Choices['capture'];

const DEFAULT_GROUP = 'STRIDE_TEST_GROUP';
const TEST_FORMS = { list: 'testList', class: 'testClass', cclass: 'testCClass' } as const;

function formOf(captured: Interface): CaptureForm {
  if (captured.kind === 'test') return TEST_FORMS[captured.form.kind];
  if (captured.kind === 'variable') return 'variable';
  return captured.kind === 'message' ? 'message' : captured.kind === 'trace' ? 'tracePoint' : 'function';
}

const hasCommand = (exchange: Facts['exchange']): boolean => exchange === 'command' || exchange === 'two-way';

export class Capturing implements Sitting<Capture> {
  readonly name: string;
  readonly reach = '';
  readonly reaches: Reach[];
  readonly inForce: SclPragma[];
  readonly facts: Facts;
  private readonly captured?: Interface;

  constructor(readonly subject: Subject) {
    const { model, node } = subject;
    this.name = node.label;
    const isAddress = node.kind === 'object';
    this.captured = isAddress ? undefined : (node.captured ?? model.interfaces.find(({ name }) => name === node.label));
    // A variable's value and its address are captured apart.
    const apart = ['scl_brew_class', isAddress ? 'scl_variable' : node.kind === 'variable' && 'scl_object'];
    this.inForce = model.pragmas.filter(({ subject, name }) => subject === node.label && !apart.includes(name));
    this.reaches = [
      { address: '', scope: 'field', owner: this.name, text: this.name, inForce: this.inForce.length > 0 },
    ];
    this.facts = { forms: this.forms(), exchange: this.exchange() };
  }

  get type(): string {
    const { declaration, macro } = this.subject.node;
    if (declaration?.kind === 'variable') return printType(declaration.type);
    return declaration?.kind === 'function' ? printPrototype(declaration) : (macro?.text ?? '');
  }

  private forms(): CaptureForm[] {
    const { declaration, macro, field } = this.subject.node;
    if (this.captured) return [formOf(this.captured)];
    if (macro) {
      if (macro.parameters) return ['wrapper'];
      const isMessageLike = (integerOf(macro) ?? 0n) >= 2n ** 24n || /\bsr[A-Z]{2}_/.test(macro.text);
      return isMessageLike ? ['message', 'tracePoint'] : ['tracePoint', 'message'];
    }
    if (declaration?.kind === 'function') return ['function', 'testList'];
    if (declaration?.kind === 'variable') {
      if (this.subject.node.kind === 'object') return ['object'];
      const isPublished = this.subject.model.objects.some((each) => each.declaration.qualifiedName === this.name);
      return isPublished ? ['variable'] : ['variable', 'object'];
    }
    const record = field && bare(field().type);
    return record && isRecord(record) && record.methods.length > 0 ? ['testClass'] : ['testCClass'];
  }

  /** The compiler reads a message's kind from its id. */
  private exchange(): CapturedMessage['exchange'] | undefined {
    const { model, node } = this.subject;
    const { interfaces } =
      this.captured || !node.macro ? model : tryCalls(model, [call('scl_msg', this.name)], []).model;
    return interfaces.find((each): each is CapturedMessage => each.name === this.name && each.kind === 'message')
      ?.exchange;
  }

  read(): Capture {
    const { node, selection } = this.subject;
    const role = (pragma: string, name: string): string[] => named(this.inForce, pragma)?.roles[name] ?? [];
    const either = (name: string): string | undefined => [...role('scl_function', name), ...role('scl_func', name)][0];
    const interception = this.captured?.kind === 'function' ? this.captured.interception : undefined;
    const [first = '', second = ''] = [
      ...role('scl_msg', 'payload'),
      ...role('scl_msg', 'response'),
      ...role('scl_tracepoint', 'payload'),
    ];
    const inResponse = this.captured?.kind === 'message' && !hasCommand(this.captured.exchange);
    const selected = selection.filter(({ declaration }) => declaration?.kind === 'function').map(({ label }) => label);
    const parameters = node.macro?.parameters?.filter((name) => /^\w+$/.test(name)).map((name) => `int ${name}`);
    return {
      form: this.facts.forms?.[0] ?? 'function',
      suid: either('suid') ?? '',
      context: interception?.context ?? 'none',
      mangling: interception?.mangling ?? 'IMPLICIT',
      group: either('group') ?? '',
      command: inResponse || first === 'void' ? '' : first,
      response: inResponse ? first : second,
      boundResponses: this.inForce.flatMap(({ roles }) => roles.responses ?? []),
      format: role('scl_tracepoint_format', 'format')[0]?.slice(1, -1) ?? '',
      formatArguments: role('scl_tracepoint_format', 'arguments'),
      unit: this.captured?.kind === 'test' ? this.name : '',
      tests: this.captured ? role('scl_test_flist', 'tests') : selected,
      init: role('scl_test_cclass', 'init')[0] ?? '',
      deinit: role('scl_test_cclass', 'deinit')[0] ?? '',
      setup: role('scl_test_setup', 'name')[0] ?? '',
      teardown: role('scl_test_teardown', 'name')[0] ?? '',
      readOnly: role('scl_variable', 'access').length > 0,
      prototype: parameters
        ? `int ${this.name.toLowerCase().replace(/^_+/, '')}_wrapper(${parameters.join(', ') || 'void'})`
        : '',
    };
  }

  missing({ form, unit, tests, init, prototype }: Capture): string | undefined {
    if (form === 'testList') return firstMissing([unit, 'Give the Unit Name.'], [tests, 'Add at least one test.']);
    if (form === 'testCClass') return firstMissing([init, 'Choose the Init Function.']);
    if (form !== 'wrapper') return undefined;
    const given = parsePrototype(prototype)?.parameters.length;
    if (given === undefined) return 'Write the prototype, such as int name(int value).';
    const wanted = this.subject.node.macro?.parameters ?? [];
    const isVariadic = wanted.some((name) => /\.\.\.|__VA_ARGS__/.test(name));
    return isVariadic || given === wanted.length
      ? undefined
      : `Give the wrapper ${plural(wanted.length, 'parameter')}, as the macro has.`;
  }

  private write(choices: Capture): Addition {
    const { name } = this;
    const { form } = choices;
    if (form === 'function') return { pragmas: [functionCall(name, choices)] };
    if (form === 'variable') return { pragmas: [call('scl_variable', name, choices.readOnly ? quoted('READ') : '')] };
    if (form === 'object') return { pragmas: [call('scl_object', name)] };
    if (form === 'message') return { pragmas: messageCalls(name, choices, this.facts.exchange) };
    if (form === 'tracePoint') return { pragmas: tracePointCalls(name, choices) };
    if (form === 'wrapper') return wrapperOf(name, choices);
    const included = this.subject.model.unit.files.some(({ path }) => /(^|\/)srtest\.h$/.test(path));
    return { pragmas: testCalls(name, choices), include: included || form === 'testClass' ? undefined : 'srtest.h' };
  }

  edit(choices: Capture): PragmaEdit {
    const { model, node } = this.subject;
    const addition = this.write(choices);
    const { remove, calls } = withoutUnchanged(this.inForce, addition.pragmas);
    const header = spanOf(node)?.file ?? model.unit.path;
    const placed = {
      ...addition,
      pragmas: calls,
      model,
      header,
      capture: this.captured?.pragma,
      rootKey: `${this.name}()`,
    };
    return { title: `Capture ${this.name}`, remove, additions: [placed] };
  }

  refusals(choices: Capture): Record<string, string> {
    const objection = (calls: readonly PragmaCall[]): string | undefined =>
      tryCalls(this.subject.model, calls, this.inForce).errors[0]?.message;
    const tried: [string, string | undefined][] = [];
    if (choices.form === 'function' && !objection([call('scl_function', this.name)])) {
      for (const context of ['REFERENCE', 'DEFINITION']) {
        tried.push([`context=${context}`, objection([call('scl_function', this.name, quoted(context))])]);
      }
    }
    if (this.facts.forms?.includes('message')) tried.push(['form=message', objection([call('scl_msg', this.name)])]);
    return Object.fromEntries(tried.filter((entry): entry is [string, string] => entry[1] !== undefined));
  }
}

function functionCall(name: string, { suid, context, mangling, group }: Capture): PragmaCall {
  const ownGroup = group.trim() && group.trim() !== DEFAULT_GROUP ? [group.trim()] : [];
  const options =
    context === 'none'
      ? []
      : [context, ...(mangling === 'EXPLICIT' || ownGroup.length > 0 ? [mangling] : []), ...ownGroup];
  return call(suid.trim() ? 'scl_func' : 'scl_function', suid, name, ...options.map(quoted));
}

function messageCalls(
  name: string,
  { command, response, boundResponses }: Capture,
  exchange: Facts['exchange'],
): PragmaCall[] {
  const twoWay = [command.trim() || (response.trim() && 'void'), response];
  const payloads = exchange === 'two-way' ? twoWay : [hasCommand(exchange) ? command : response];
  const bound =
    exchange === 'command' && boundResponses.length > 0 ? [call('scl_msg_bind', name, ...boundResponses)] : [];
  return [call('scl_msg', name, ...payloads), ...bound];
}

function tracePointCalls(name: string, { command, format, formatArguments }: Capture): PragmaCall[] {
  const literal = quoted(format.replace(/\\.|"/g, (piece) => (piece === '"' ? '\\"' : piece)));
  return [
    call('scl_tracepoint', name, command),
    ...(format ? [call('scl_tracepoint_format', name, literal, ...formatArguments)] : []),
  ];
}

function testCalls(name: string, { form, unit, tests, init, deinit, setup, teardown }: Capture): PragmaCall[] {
  const unitName = form === 'testList' ? unit.trim() : name;
  const captures = {
    testList: call('scl_test_flist', quoted(unitName), ...tests),
    testCClass: call('scl_test_cclass', name, init, deinit),
  };
  return [
    form === 'testList' || form === 'testCClass' ? captures[form] : call('scl_test_class', name),
    ...(setup.trim() ? [call('scl_test_setup', unitName, setup)] : []),
    ...(teardown.trim() ? [call('scl_test_teardown', unitName, teardown)] : []),
  ];
}

function parsePrototype(
  text: string,
): { prototype: string; name: string; returnsVoid: boolean; parameters: string[] } | undefined {
  const prototype = text.trim().replace(/\s*;$/, '');
  const [, returns, name, list] = /^([^()]*[\s*])(\w+)\s*\((.*)\)$/.exec(prototype) ?? [];
  if (!name) return undefined;
  const nameOf = (parameter: string): string =>
    /\(\s*\*\s*(\w+)|(\w+)\s*(?:\[.*)?$/.exec(parameter)?.slice(1).find(Boolean) ?? '';
  const parameters = list.trim() === 'void' ? [] : splitArguments(list).map(nameOf);
  return { prototype, name, returnsVoid: returns.trim() === 'void', parameters };
}

/** A macro has no address to call, so an inline function that uses it is captured in its place. */
function wrapperOf(macro: string, choices: Capture): Addition {
  const parsed = parsePrototype(choices.prototype);
  if (!parsed) return { pragmas: [] };
  const { prototype, name, returnsVoid, parameters } = parsed;
  const code = `static inline ${prototype}\n{\n    ${returnsVoid ? '' : 'return '}${macro}(${parameters.join(', ')});\n}`;
  return { code, pragmas: [functionCall(name, { ...choices, context: 'none' })] };
}

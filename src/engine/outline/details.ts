/** What a row of the tree says beside its name. */
import { directoryOf, layoutOf, printType } from '../../c';
import { type Direction, dereferenced, type Field, type Interface, isNeverActive } from '../../scl';
import { whyStatic } from '../../scl/pragmas/variable';
import { remembered } from '../collections';
import { integerOf, numberText } from '../constants';
import { aliasedText } from '../declarations';
import { countLabel, countsOf, descendants, selectorNames, typeTextOf, unionTextOf } from '../fields';
import { type Doubts, type Question, questionOf } from '../questions';
import type { Session } from '../session';
import { plural } from '../words';
import { listsSources, type OutlineNode, TYPE_FOLDERS } from './nodes';
import type { Mark, RowDetail } from './types';

const DIRECTION_ROLES: Record<Direction, Mark['role']> = {
  IN: 'in',
  OUT: 'out',
  INOUT: 'both',
  RETURN: 'out',
  INRETURN: 'both',
};

const QUESTIONS: Record<Question['topic'], string> = {
  buffer: 'size?',
  string: 'string?',
  direction: 'direction?',
  handle: 'handle?',
  callback: 'callback?',
  union: 'which member?',
  tail: 'length?',
  values: 'values?',
  link: 'link?',
  undecided: 'undecided',
  supply: 'from where?',
};

const plain = (text: string): Mark => ({ text, role: 'plain' });

function shapeMark(field: Field): Mark | undefined {
  const shape = field.shape?.value;
  if (!shape || shape.kind === 'single') return undefined;
  if (shape.kind === 'opaque') return plain(shape.from === undefined ? 'opaque' : `end of ${shape.from}`);
  if (shape.kind === 'string') return plain(`string ${shape.max}`);
  if (shape.kind === 'callback') {
    const { callees } = shape;
    return plain(callees.kind === 'any' ? callees.name : plural(callees.names.length, 'candidate'));
  }
  if (shape.terminated) return plain(`terminated ${shape.max}`);
  const { count } = countsOf(field);
  return plain(shape.string !== undefined ? `string ${shape.string}` : `[${count ? countLabel(count) : shape.max}]`);
}

export function marksOf(field: Field, doubts: Doubts): Mark[] {
  // A union's type may be qualified where it is used.
  const isSettled = field.root.kind !== 'type' || field.parent?.union?.pragma !== undefined;
  if (isSettled && isNeverActive(field)) return [plain('never active')];
  if (field.kind === 'unsendable') return [{ text: 'cannot be sent', role: 'undecided' }];
  const question = questionOf(field, doubts);
  if (question)
    return [{ text: QUESTIONS[question.topic], role: 'undecided', title: `Needs a decision. ${question.reason}` }];
  const direction = field.direction?.value.direction;
  const tail = dereferenced(field).tail?.value.kind;
  const marks = [
    field.cast && plain('cast'),
    field.names
      ? plain(plural(field.names.value.length, 'name'))
      : field.values?.pragma && plain(plural(field.values.value.length, 'value')),
    field.union && plain(unionTextOf(field)),
    tail && plain(tail === 'sized' ? 'sized struct' : 'conformant'),
    shapeMark(field),
    direction &&
      (field.root.kind === 'variable' ? plain('followed') : { text: direction, role: DIRECTION_ROLES[direction] }),
  ];
  return marks.filter((mark) => mark !== undefined);
}

const questionIds = new WeakMap<Doubts, WeakMap<OutlineNode, ReadonlySet<string>>>();

/** The decisions that are left at or below a node of the Interfaces folder. One that several fields share comes once. */
export function undecidedIn(node: OutlineNode, doubts: Doubts): ReadonlySet<string> {
  const known = remembered(questionIds, doubts, () => new WeakMap());
  return remembered(known, node, () => {
    const field = node.field?.();
    if (field) return new Set([field, ...descendants(field)].flatMap((each) => questionOf(each, doubts)?.id ?? []));
    return new Set((node.children?.() ?? []).flatMap((child) => [...undecidedIn(child, doubts)]));
  });
}

function interfaceText(captured: Interface): string | undefined {
  if (captured.kind === 'message') return captured.exchange;
  if (captured.kind === 'trace') return 'trace point';
  if (captured.kind === 'test') return plural(captured.tests.length, 'test');
  return captured.kind === 'function' ? undefined : captured.kind;
}

function declarationText({ declaration, macro, model, defined }: OutlineNode): string | undefined {
  if (!model) return defined?.type;
  const { unit } = model;
  if (macro) {
    const value = integerOf(macro);
    return macro.parameters ? `(${macro.parameters.join(', ')})` : value === undefined ? macro.text : numberText(value);
  }
  if (!declaration) return undefined;
  if (declaration.kind === 'enumerator') return numberText(declaration.value);
  if (declaration.kind === 'typedef') return aliasedText(declaration, unit);
  if ('type' in declaration) return printType(declaration.type, '', unit.options.language);
  const layout = layoutOf(declaration, unit.target);
  return layout ? plural(layout.size, 'byte') : 'incomplete';
}

/** `counted`: the node lies in the Interfaces folder, where what needs a decision is counted upward. */
export function detailOf({ shownCatalog: catalog, doubts }: Session, node: OutlineNode, counted: boolean): RowDetail {
  const variable = node.captured?.kind === 'variable' ? node.captured : undefined;
  const isField = variable || node.kind === 'field' || node.kind === 'command' || node.kind === 'response';
  const field = isField ? node.field?.() : undefined;
  const marks = field ? marksOf(field, doubts) : [];
  const below = counted ? undecidedIn(node, doubts).size - (field && questionOf(field, doubts) ? 1 : 0) : 0;
  if (below > 0) {
    marks.push({
      text: String(below),
      role: 'undecided',
      title: `${below} below ${below > 1 ? 'need' : 'needs'} a decision`,
    });
  }

  if (variable?.readOnly) marks.unshift(plain('read-only'));
  if (variable && !counted) marks.push({ text: 'captured', role: 'captured' });
  if (node.defined?.isStatic) marks.push({ ...plain('static'), title: whyStatic(node.label) });
  if (field) {
    const selectors = selectorNames(field);
    return { text: typeTextOf(field) + (selectors ? `, for ${selectors.join(', ') || 'no value'}` : ''), marks };
  }
  if (isField) return { text: node.children ? undefined : 'void', marks };
  if (node.kind === 'header') return { text: node.hasNamesake ? directoryOf(node.key) : undefined, marks };
  const isWhole = node.label !== TYPE_FOLDERS.variable || listsSources() || catalog.files.size === catalog.homes().size;
  if (node.kind === 'folder' && isWhole && node.children?.().length === 0) return { text: 'none', marks };
  if (counted) {
    if (node.captured?.kind === 'function' && node.captured.interception) marks.unshift(plain('intercepted'));
    if (node.kind === 'object') marks.unshift(plain('address'));
    return { text: node.captured ? interfaceText(node.captured) : declarationText(node), marks };
  }
  if (node.captured || (node.macro && catalog.interfaces.has(node.label)))
    marks.push({ text: 'captured', role: 'captured' });
  else if (node.kind === 'variable' && catalog.objects.has(node.label))
    marks.push({ text: 'address', role: 'captured', title: 'The host can pass its address by name.' });
  return { text: declarationText(node), marks };
}

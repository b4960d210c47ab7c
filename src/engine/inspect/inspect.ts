import { baseName, isRecord, printPrototype, printType, type Unit } from '../../c';
import { dereferenced, type Field, RESULT } from '../../scl';
import { whyStatic } from '../../scl/pragmas/variable';
import { integerOf, numberText } from '../constants';
import { buildOf } from '../database';
import { aliasedText, macroText } from '../declarations';
import { labelOf } from '../fields';
import { marksOf } from '../outline/details';
import { lineageOf, type OutlineNode } from '../outline/nodes';
import { ancestorIds } from '../outline/types';
import type { Session } from '../session';
import type { SourceVariable } from '../source-variables';
import { byteMapOf } from './byte-map';
import { exchangeOf } from './exchange';
import { fieldProperties, interfaceProperties, sourcesOf } from './properties';
import type { Inspection, Property } from './types';
import { travelSentence } from './wording';

function codeOf(
  { declaration, macro, captured, label }: OutlineNode,
  field: Field | undefined,
  unit: Unit,
): string | undefined {
  const { language } = unit.options;
  if (macro) return macroText(macro);
  if (declaration?.kind === 'function') return printPrototype(declaration, language);
  if (declaration?.kind === 'typedef') return `typedef ${aliasedText(declaration, unit, label)}`;
  if (declaration?.kind === 'variable') return printType(declaration.type, label, language);
  if (declaration) return undefined;
  if (captured)
    return captured.kind === 'callback' || captured.kind === 'method'
      ? printType(captured.root.type, label, language)
      : undefined;
  return field && printType(field.declared, field.name, language);
}

function documentationOf(
  { declaration, macro, label }: OutlineNode,
  field: Field | undefined,
  unit: Unit,
): string | undefined {
  const owner = field?.parent?.bare;
  const parameter = field?.isParameter && owner?.kind === 'function' ? owner.parameters[field.index] : undefined;
  const named = declaration && !declaration.name ? unit.scope.lookup(label) : declaration;
  const documented = named ?? macro ?? field?.member ?? parameter;
  return documented && unit.documentation(documented, true);
}

function propertiesOf(session: Session, node: OutlineNode, field: Field | undefined): Property[] {
  const { model, captured, macro, declaration, label } = node;
  if (!model) return [];
  if (captured) {
    const suid = buildOf(session).database?.functions.find(({ name }) => name === label)?.suid;
    const own = field && !field.isParameterList ? fieldProperties(field) : [];
    return [...interfaceProperties(model, captured, suid), ...own];
  }
  const value = macro ? integerOf(macro) : declaration?.kind === 'enumerator' ? declaration.value : undefined;
  const capture =
    session.shownCatalog.objects.get(label)?.published.pragma ??
    session.shownCatalog.interfaces.get(label)?.captured.pragma;
  return [
    ...(value === undefined ? [] : [{ name: 'Value', value: numberText(value), sources: [] }]),
    ...(capture && (macro || declaration) ? [{ name: 'Captured', value: 'yes', sources: sourcesOf([capture]) }] : []),
    ...(field && !field.isParameterList ? fieldProperties(field) : []),
  ];
}

function inspectDefined(id: string, { name, type, isStatic, span }: SourceVariable): Inspection {
  const summary = isStatic
    ? whyStatic(name)
    : `Only ${baseName(span.file)} has it. Capturing it declares it in a header.`;
  return { id, kind: 'variable', name, marks: [], summary, properties: [{ name: 'Type', value: type, sources: [] }] };
}

export function inspect(session: Session, id: string): Inspection | undefined {
  const lineage = lineageOf(session.shownCatalog, id);
  const defined = lineage.at(-1)?.defined;
  if (defined) return inspectDefined(id, defined);
  const ownerAt = lineage.findIndex(({ field }) => field?.().isParameterList);
  // ParameterList is only a folder: it stands for its interface.
  const node = lineage.findLast(({ field, declaration, macro }) => field ?? declaration ?? macro);
  if (!node?.model) return undefined;
  const { unit } = node.model;
  const field = node.field?.();
  const data = field && !field.isParameterList ? field : undefined;

  const { declaration } = node;
  const pointee = data?.kind === 'pointer' ? dereferenced(data) : undefined;
  const ownType =
    declaration?.kind === 'variable' ? declaration.type : declaration?.kind === 'enum' ? declaration : undefined;
  const mapped =
    [pointee, data].find((each) => each && isRecord(each.bare))?.type ??
    (declaration ? (data?.type ?? ownType) : undefined);
  const ownerId = [...ancestorIds(id), id][ownerAt];
  return {
    id,
    kind: node.kind,
    name: data?.parent && data.step !== RESULT ? labelOf(data) : node.label,
    code: codeOf(node, field, unit),
    documentation: documentationOf(node, field, unit),
    marks: data ? marksOf(data, session.doubts) : [],
    summary: data && data.root.kind !== 'type' ? travelSentence(data) : undefined,
    properties: propertiesOf(session, node, field),
    exchange: ownerAt < 0 ? undefined : exchangeOf(session, lineage[ownerAt], ownerId),
    byteMap: mapped && byteMapOf(mapped, unit),
  };
}

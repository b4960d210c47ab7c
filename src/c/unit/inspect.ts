/** What `scl inspect --json` prints. */
import type { Diagnostic } from '../diagnostics/diagnostic';
import { layoutOf } from '../layout/sizes';
import { printType } from '../model/print';
import { bare, isRecord, type NamedField, namedFields } from '../model/queries';
import type { FunctionDecl, TagType, TypedefType } from '../model/types';
import type { Unit } from '../model/unit';

export interface InspectedFunction {
  name: string;
  file: string;
  line: number;
  external: boolean;
  variadic: boolean;
  captured: boolean;
  returns: string;
  parameters: { name: string; type: string }[];
}

export interface InspectedType {
  name: string;
  file: string;
  size: number;
  align: number;
  fields: { name: string; bitOffset: number; bitSize: number; bitField: boolean }[];
}

export interface Inspection {
  functions: InspectedFunction[];
  types: InspectedType[];
  diagnostics: Pick<Diagnostic, 'code' | 'severity' | 'file' | 'line' | 'column' | 'message'>[];
}

export interface InspectionExtras {
  isCaptured?: (declaration: FunctionDecl, unit: Unit) => boolean;
  /** In place of the units' own. */
  diagnostics?: readonly Diagnostic[];
}

function inspectFunction(unit: Unit, declaration: FunctionDecl, captured: boolean): InspectedFunction {
  const { file, line } = unit.span(declaration.loc);
  const { language } = unit.options;
  const { variadic, returns, parameters } = declaration.type;
  return {
    name: declaration.qualifiedName,
    file,
    line,
    external: declaration.external,
    variadic,
    captured,
    returns: printType(returns, '', language),
    parameters: parameters.map(({ name, type }) => ({ name, type: printType(type, '', language) })),
  };
}

function inspectType(unit: Unit, type: TypedefType | TagType): InspectedType | undefined {
  const layout = layoutOf(type, unit.target);
  if (!layout || !type.name) return undefined;
  const inner = bare(type);
  // In a built-in header, a member with a reserved name only holds a place.
  const real = ({ field }: NamedField): boolean => !(field.name.startsWith('__') && unit.fileOf(field.loc)?.builtIn);
  return {
    name: type.kind === 'typedef' ? type.qualifiedName : `${type.kind} ${type.qualifiedName}`,
    file: unit.fileOf(type.loc)?.path ?? unit.path,
    size: layout.size,
    align: layout.align,
    fields: (isRecord(inner) ? namedFields(inner) : []).filter(real).map(({ field, bitOffset }) => ({
      name: field.name,
      bitOffset,
      bitSize: field.bitWidth ?? (layoutOf(field.type, unit.target)?.size ?? 0) * 8,
      bitField: field.bitWidth !== undefined,
    })),
  };
}

/** What several units reach through an include is listed once. */
export function inspect(units: readonly Unit[], extras: InspectionExtras = {}): Inspection {
  const functions = new Map<string, InspectedFunction>();
  const types = new Map<string, InspectedType>();
  const diagnostics = new Map<string, Inspection['diagnostics'][number]>();
  for (const unit of units) {
    for (const declaration of unit.declarations) {
      if (declaration.kind === 'function') {
        const found = inspectFunction(unit, declaration, extras.isCaptured?.(declaration, unit) ?? false);
        const key = `${found.file}:${found.line}:${found.name}:${declaration.overloads?.indexOf(declaration) ?? 0}`;
        if (found.captured || !functions.has(key)) functions.set(key, found);
      } else if (declaration.kind !== 'variable' && declaration.kind !== 'enumerator') {
        const found = inspectType(unit, declaration);
        if (found) types.set(`${found.file}:${found.name}:${found.size}`, found);
      }
    }
  }
  for (const each of extras.diagnostics ?? units.flatMap((unit) => unit.diagnostics)) {
    const { code, severity, file, line, column, message } = each;
    diagnostics.set(`${file}:${line}:${column}:${message}`, { code, severity, file, line, column, message });
  }
  return { functions: [...functions.values()], types: [...types.values()], diagnostics: [...diagnostics.values()] };
}

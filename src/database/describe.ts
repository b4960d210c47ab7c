/** A unit's interfaces as a Meta. */
import { printType, type Unit } from '../c';
import type { CapturedTestUnit, Interface, Model, Routine } from '../scl';
import { type Callee, type NamedObject, type Origin, type TestRoutine, type TestUnit, versionFor } from './database';
import { factsOf, targetSettings } from './facts';
import { inlineDefinitions, isWeak } from './linkage';
import { macroNames, macrosOf, takenNames } from './macros';
import type { Capture, InterfaceList, Meta, Qualifier } from './meta';
import { NodeTable } from './node-table';
import { originOf, TypeTable } from './type-table';

type Lists = Pick<Meta, InterfaceList>;

/**
 * The unit and the model must have no errors. `alone` leaves out what is needed only to find conflicts with other
 * headers, which takes most of the time for a large SDK. What is needed only for a database is worked out when read.
 */
export function describeUnit(model: Model, { alone = false } = {}): Meta {
  const { unit } = model;
  const { options, target } = unit;
  const typeTable = new TypeTable(unit);
  const nodeTable = new NodeTable(typeTable);
  const lists: Lists = { functions: [], messages: [], tracePoints: [], testUnits: [], variables: [] };
  const mentions = countMentions(model);
  const captures = model.interfaces.map((captured): Capture => {
    const list = addInterface(captured, model, lists, typeTable, nodeTable);
    const { pragma, root, name } = captured;
    const count = (mentions.get(root.key) ?? 0) + (mentions.get(name) ?? 0);
    return { list, index: lists[list].length - 1, span: pragma.span, root: root.key, mentions: count };
  });
  const objects = model.objects.map(({ declaration, undeclared, macro }): NamedObject => {
    const { qualifiedName: name, type, loc, linkage } = declaration;
    const language = undeclared && (linkage === 'C' ? 'c' : 'c++');
    return { name, type: typeTable.idOf(type), origin: originOf(unit, loc), undeclared: language, macro };
  });
  const types = typeTable.finish();
  let found: ReturnType<typeof macrosOf> | undefined;
  const macros = () => {
    found ??= macrosOf(model, types, lists, objects);
    return found;
  };

  return {
    format: 'scl-studio-meta',
    version: versionFor({ nodes: nodeTable.nodes, objects, types, ...lists }),
    header: unit.path,
    language: options.language,
    target: { preset: target.preset, pointerSize: target.scalars.pointer.size, settings: targetSettings(target) },
    defines: options.defines,
    undefines: options.undefines,
    preincludes: unit.files
      .filter(({ path, includedBy }) => path !== unit.path && includedBy.length === 0)
      .map(({ system, path, relativePath }) => (system ? relativePath : path)),
    types,
    nodes: nodeTable.nodes,
    ...lists,
    objects,
    get constants() {
      return macros().constants;
    },
    get hostMacros() {
      return macros().hostMacros;
    },
    get takenNames() {
      return takenNames(unit);
    },
    captures,
    qualifiers: qualifiersOf(model),
    // A type with no name goes by a place, which means nothing to another unit.
    sentTypes: [...model.sentTypes].filter((key) => !/\{\d+\}/.test(key)),
    get macros() {
      return macroNames(unit).concat(systemShadows(model));
    },
    allConstants: options.macros,
    ...(alone ? { values: [], structures: [] } : factsOf(unit)),
  };
}

/** A system header may give a function a macro of the same name, as a faster way to call it. */
function systemShadows({ unit, interfaces }: Model): string[] {
  return interfaces.flatMap(({ kind, name }) => {
    const macro = kind === 'function' ? unit.scope.macro(name) : undefined;
    return macro && unit.fileOf(macro.loc)?.system ? name : [];
  });
}

function addInterface(
  captured: Interface,
  model: Model,
  lists: Lists,
  types: TypeTable,
  nodes: NodeTable,
): InterfaceList {
  const { unit } = model;
  const { name, loc, pragma, root } = captured;
  const origin: Origin =
    loc === undefined ? { header: pragma.span.file, line: pragma.span.line, scope: 'user' } : originOf(unit, loc);
  const payloads = nodes.parameterList(model.fieldsOf(root));
  switch (captured.kind) {
    case 'message': {
      const { suid, smid, exchange: kind, passing, responses } = captured;
      lists.messages.push({ name, suid, smid, origin, kind, passing, responses, ...payloads });
      return 'messages';
    }
    case 'trace': {
      const format = captured.format && { text: captured.format.text, arguments: captured.format.arguments };
      lists.tracePoints.push({ name, id: captured.id, origin, payload: payloads.parameters.at(0)?.node, format });
      return 'tracePoints';
    }
    case 'variable': {
      const { type, linkage } = captured.declaration;
      lists.variables.push({
        name,
        type: types.idOf(type),
        origin,
        undeclared: origin.scope === 'scl' ? (linkage === 'C' ? 'c' : 'c++') : undefined,
        node: payloads.parameters[0].node,
        readOnly: captured.readOnly || undefined,
      });
      return 'variables';
    }
    case 'test':
      lists.testUnits.push({ name, suid: 0, origin, ...testsOf(captured, unit), ...payloads });
      return 'testUnits';
    default: {
      const declared = captured.kind === 'function' ? captured : undefined;
      const documentation =
        declared && unit.options.documentation ? unit.documentation(declared.declaration) : undefined;
      const callee = calleeOf(captured, unit);
      lists.functions.push({
        name,
        suid: declared?.suid ?? 0,
        origin,
        type: types.idOf(root.type),
        callee,
        documentation,
        ...payloads,
      });
      return 'functions';
    }
  }
}

function calleeOf(captured: Extract<Interface, { kind: Callee['kind'] }>, unit: Unit): Callee {
  if (captured.kind === 'callback') return { kind: 'callback' };
  if (captured.kind === 'method') return { kind: 'method', member: captured.member };
  const { declaration, interception } = captured;
  const { hasBody, inline, external, linkage } = declaration;
  return {
    kind: 'function',
    inline: hasBody && (inline || !external),
    linkage,
    interception,
    weak: isWeak(declaration, unit) || undefined,
    label: declaration.label,
    variadic: declaration.type.variadic || undefined,
    definitions: inlineDefinitions(declaration, unit),
  };
}

function testsOf(captured: CapturedTestUnit, unit: Unit): Pick<TestUnit, 'form' | 'tests' | 'setup' | 'teardown'> {
  const routine = ({ name, result, loc }: Routine): TestRoutine => ({ name, result, origin: originOf(unit, loc) });
  const { form, tests, setup, teardown } = captured;
  const routines = {
    tests: tests.map(routine),
    setup: setup && routine(setup),
    teardown: teardown && routine(teardown),
  };
  if (form.kind === 'list') return { form, ...routines };
  const type = printType(form.record, '', unit.options.language);
  if (form.kind === 'class') return { form: { kind: 'class', type }, ...routines };
  return {
    form: { kind: 'cclass', type, init: form.init.qualifiedName, deinit: form.deinit?.qualifiedName },
    ...routines,
  };
}

/** By the key of a qualifier's root, and by the name of any other pragma's subject. */
function countMentions({ settings, pragmas }: Model): Map<string, number> {
  const counts = new Map<string, number>();
  for (const key of [...settings.map(({ root }) => root.key), ...pragmas.flatMap(({ subject }) => subject ?? [])]) {
    counts.set(key, (counts.get(key) ?? 0) + 1);
  }
  return counts;
}

function qualifiersOf({ settings }: Model): Qualifier[] {
  return settings.map(({ root, property, fingerprint, pragma: { target = '', roles, span } }) => {
    return {
      root: root.key,
      onType: root.kind === 'type',
      address: target,
      property,
      fingerprint,
      specifier: roles.target[0],
      span,
    };
  });
}

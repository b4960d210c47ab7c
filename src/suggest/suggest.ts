/** From functions to checked suggestions. */
import { decay, type FunctionDecl, isMicrocontroller, isVoid, type Unit } from '../c';
import type { Program, Site } from '../effects';
import type { Field, Interface, Model } from '../scl';
import { untilDecided } from './defaults';
import { Bodies } from './evidence/bodies';
import { Constants } from './evidence/constants';
import { Survey } from './evidence/survey';
import { type Context, pragma } from './rules/context';
import { defaultMaxSize, pointerSize } from './rules/limits';
import { withSharing } from './rules/sharing';
import { repetitions } from './sample';
import { appliedPragmas, isConfident, type Suggestion } from './suggestion';
import { type Batch, objections } from './verify';
import { Walk } from './walk';

export interface Request {
  functions: readonly FunctionDecl[];
  /** Those that the user asked for by name. */
  named?: readonly string[];
  /** Messages and methods to qualify as well. */
  interfaces?: readonly Interface[];
  /** In bytes, for a buffer whose maximum nothing states. By default it goes by the target's pointer size. */
  maxSize?: number;
  /** The sources, and the header itself for its inline functions. What their bodies do outranks names and comments. */
  program?: Program;
}

export interface Suggested {
  /** Those of the request that can be captured, and whether they are already. */
  functions: { declaration: FunctionDecl; captured: boolean }[];
  leftOut: { declaration: FunctionDecl; cause: string; sites: Site[] }[];
  /** In an order in which they can be applied. The confident ones compile together, with the captures. */
  suggestions: Suggestion[];
}

function whyNotCaptured(declaration: FunctionDecl, { survey, bodies }: Context): string | undefined {
  const { type, external, hasBody, overloads, deleted, attributes } = declaration;
  if (overloads) return 'It is overloaded, so its name does not say which one is meant.';
  if (deleted || attributes.some(({ name }) => name === 'error' || name === 'unavailable'))
    return 'It must not be called.';
  if (!external && !hasBody) return 'It is static, and its body is not in the header.';
  const definition = type.prototyped ? undefined : bodies.definitionOf(declaration);
  if (definition?.body?.parameters)
    return `Its declaration has no parameters, but its definition at ${bodies.cite(definition)} has.`;
  const neighbour = bodies.definedNeighbourOf(declaration);
  if (neighbour)
    return `No source defines it, though others of its header are defined, as at ${bodies.cite(neighbour)}.`;
  for (const [index, parameter] of type.parameters.entries()) {
    const problem = survey.whyUnsendable(decay(parameter.type));
    if (problem) return `Parameter ${parameter.name ? `'${parameter.name}'` : index + 1} cannot be sent: ${problem}.`;
  }
  const problem = !isVoid(type.returns) && survey.whyUnsendable(type.returns);
  return problem ? `What it returns cannot be sent: ${problem}.` : undefined;
}

/** As CMSIS names the entries of a vector table. */
const VECTOR =
  /_IRQHandler$|^(?:Reset|NMI|(?:Hard|Bus|Usage|Secure)Fault|MemManage|SVC|DebugMon|PendSV|SysTick)_Handler$/;

/** Such a function is captured only when it is named. */
function whyItStopsABoard(declaration: FunctionDecl, { unit, bodies }: Context): string | undefined {
  if (pointerSize(unit) >= 8) return undefined;
  const { qualifiedName, type, attributes } = declaration;
  const isVector = VECTOR.test(qualifiedName) && type.parameters.length === 0;
  if (isVector || attributes.some(({ name }) => /^(?:interrupt|signal|irq|fiq|isr)$/.test(name)))
    return 'It handles an interrupt or a fault, so a call may hang the board.';
  const endless = bodies.endlessAt(declaration);
  if (!endless && !type.noreturn) return undefined;
  return `It never returns${endless ? `, as ${bodies.cite(endless)} shows` : ''}, so a call would get no answer.`;
}

/** A pragma that names it would capture what the macro stands for, and so perhaps that one twice. */
function whyItIsHidden({ name }: FunctionDecl, { unit }: Context): string | undefined {
  const macro = unit.scope.macro(name);
  return macro && !macro.parameters && macro.text !== name ? `A macro makes its name mean '${macro.text}'.` : undefined;
}

const constantsByUnit = new WeakMap<Unit, Constants>();

/** The suggestions as the rules give them, not yet tried on the compiler. */
export const propose = (model: Model, request: Request): Suggested => walked(model, request).suggested;

function walked(model: Model, request: Request): { suggested: Suggested; fields: ReadonlyMap<string, Field> } {
  const { functions, interfaces = [], named = [], maxSize, program } = request;
  const { unit } = model;
  const bodies = new Bodies(unit, functions, program);
  const survey = new Survey(unit, functions, bodies);
  const constants = constantsByUnit.get(unit) ?? new Constants(unit);
  constantsByUnit.set(unit, constants);
  const published = model.objects.map(({ declaration }) => declaration);
  const context: Context = {
    unit,
    survey,
    bodies,
    constants,
    published,
    maxSize: maxSize ?? defaultMaxSize(unit),
    isOnAPc: maxSize === undefined && pointerSize(unit) >= 8,
    isFrugal: maxSize === undefined && isMicrocontroller(unit.target.preset),
  };
  const captured = new Set(model.interfaces.map(({ name }) => name));
  const result: Suggested = { functions: [], leftOut: [], suggestions: [] };
  const walk = new Walk(model, context);
  survey.review = (record, role, takers) =>
    withSharing(record, role, () => takers.map((each) => walk.groupOf(each)), context);
  for (const declaration of functions) {
    const isCaptured = captured.has(declaration.qualifiedName);
    const unwanted = named.includes(declaration.qualifiedName)
      ? undefined
      : (whyItStopsABoard(declaration, context) ?? whyItIsHidden(declaration, context));
    const cause = isCaptured ? undefined : (whyNotCaptured(declaration, context) ?? unwanted);
    if (cause) result.leftOut.push({ declaration, cause, sites: bodies.citedIn(cause) });
    else {
      result.functions.push({ declaration, captured: isCaptured });
      walk.function(declaration);
    }
  }
  for (const { root } of interfaces) walk.interface(root);
  return { suggested: { ...result, suggestions: walk.finish() }, fields: walk.fields };
}

const captureId = ({ qualifiedName }: FunctionDecl): string => `capture ${qualifiedName}`;

export function suggest(model: Model, request: Request): Suggested {
  const { suggested, fields } = walked(model, request);
  const { functions, leftOut, suggestions } = suggested;
  const applied = suggestions.flatMap((each) =>
    isConfident(each) || each.undecided ? { ...each, pragmas: appliedPragmas(each) } : [],
  );
  const tryWithout = (skipped: ReadonlySet<string>): Map<string, string> => {
    const captures = functions
      .filter(({ declaration, captured }) => !captured && !skipped.has(declaration.qualifiedName))
      .map(
        ({ declaration }): Batch => ({
          id: captureId(declaration),
          pragmas: [pragma('function', declaration.qualifiedName)],
          needs: [],
        }),
      );
    const tried = applied.filter(({ owner }) => !skipped.has(owner));
    // Handles first: a function may be capturable only once a pointer of its own is opaque.
    const isHandle = ({ topic, needs }: Suggestion): boolean => topic === 'handle' && needs.length === 0;
    return objections(model, [...tried.filter(isHandle), ...captures, ...tried.filter((each) => !isHandle(each))]);
  };
  const repeated = repetitions(
    model,
    functions.map(({ declaration }) => declaration),
    applied,
  );
  let refused = tryWithout(repeated);
  if (refused.size > 0 && repeated.size > 0) refused = tryWithout(new Set());
  const dropped = new Set<string>();
  for (const { declaration } of functions) {
    const cause = refused.get(captureId(declaration));
    if (cause === undefined) continue;
    leftOut.push({ declaration, cause, sites: [] });
    dropped.add(declaration.qualifiedName);
  }
  return {
    functions: functions.filter(({ declaration }) => !dropped.has(declaration.qualifiedName)),
    leftOut,
    suggestions: suggestions.flatMap((each) => {
      const objection = refused.get(each.id);
      if ([...each.functions].every((name) => dropped.has(name))) return [];
      if (each.needs.some((id) => refused.has(id))) return [];
      if (objection === undefined) return each;
      if (each.topic === 'values') return [];
      if (!isConfident(each)) return { ...each, undecided: undefined };
      const field = fields.get(each.id);
      return {
        ...each,
        confidence: 'low',
        pragmas: [],
        undecided: field && untilDecided(field, objection),
        reason: `${each.reason} But that cannot be said here: ${objection}`,
      };
    }),
  };
}

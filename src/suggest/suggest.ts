/** From functions to checked suggestions. */
import { decay, type FunctionDecl, isVoid, type Unit } from '../c';
import type { Program, Site } from '../effects';
import type { Interface, Model } from '../scl';
import { Constants } from './evidence/constants';
import { Survey } from './evidence/survey';
import { type Context, pragma } from './rules/context';
import { defaultMaxSize } from './rules/limits';
import { repetitions } from './sample';
import { isConfident, type Suggestion } from './suggestion';
import { type Batch, objections } from './verify';
import { Walk } from './walk';

export interface Request {
  functions: readonly FunctionDecl[];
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

function whyNotCaptured(
  { type, external, hasBody, overloads, deleted, attributes }: FunctionDecl,
  survey: Survey,
): string | undefined {
  if (type.variadic) return 'It takes a variable number of arguments.';
  if (overloads) return 'It is overloaded, so its name does not say which one is meant.';
  if (deleted || attributes.some(({ name }) => name === 'error' || name === 'unavailable'))
    return 'It must not be called.';
  if (!external && !hasBody) return 'It is static, and its body is not in the header.';
  for (const [index, parameter] of type.parameters.entries()) {
    const problem = survey.whyUnsendable(decay(parameter.type));
    if (problem) return `Parameter ${parameter.name ? `'${parameter.name}'` : index + 1} cannot be sent: ${problem}.`;
  }
  const problem = !isVoid(type.returns) && survey.whyUnsendable(type.returns);
  return problem ? `What it returns cannot be sent: ${problem}.` : undefined;
}

const constantsByUnit = new WeakMap<Unit, Constants>();

/** The suggestions as the rules give them, not yet tried on the compiler. */
export function propose(model: Model, { functions, interfaces = [], maxSize }: Request): Suggested {
  const { unit } = model;
  const survey = new Survey(unit, functions);
  const constants = constantsByUnit.get(unit) ?? new Constants(unit);
  constantsByUnit.set(unit, constants);
  const context: Context = { unit, survey, constants, maxSize: maxSize ?? defaultMaxSize(unit) };
  const captured = new Set(model.interfaces.map(({ name }) => name));
  const result: Suggested = { functions: [], leftOut: [], suggestions: [] };
  const walk = new Walk(model, context);
  for (const declaration of functions) {
    const isCaptured = captured.has(declaration.qualifiedName);
    const cause = isCaptured ? undefined : whyNotCaptured(declaration, survey);
    if (cause) result.leftOut.push({ declaration, cause, sites: [] });
    else {
      result.functions.push({ declaration, captured: isCaptured });
      walk.function(declaration);
    }
  }
  for (const { root } of interfaces) walk.interface(root);
  return { ...result, suggestions: walk.finish() };
}

const captureId = ({ qualifiedName }: FunctionDecl): string => `capture ${qualifiedName}`;

export function suggest(model: Model, request: Request): Suggested {
  const { functions, leftOut, suggestions } = propose(model, request);
  const confident = suggestions.filter(isConfident);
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
    const tried = confident.filter(({ owner }) => !skipped.has(owner));
    // Handles first: a function may be capturable only once a pointer of its own is opaque.
    const isHandle = ({ topic, needs }: Suggestion): boolean => topic === 'handle' && needs.length === 0;
    return objections(model, [...tried.filter(isHandle), ...captures, ...tried.filter((each) => !isHandle(each))]);
  };
  const repeated = repetitions(
    model,
    functions.map(({ declaration }) => declaration),
    confident,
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
      if (objection === undefined) return each;
      if (each.topic === 'values' || each.needs.some((id) => refused.has(id))) return [];
      return {
        ...each,
        confidence: 'low',
        pragmas: [],
        reason: `${each.reason} But that cannot be said here: ${objection}`,
      };
    }),
  };
}

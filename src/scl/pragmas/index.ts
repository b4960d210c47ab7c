/** Every pragma. To add one, write its file and list it here. */
import { type PragmaDefinition, printForm, type RoleValues } from '../reading/form';
import { sclBrewClass } from './brew-class';
import { sclCast } from './cast';
import { sclConform } from './conform';
import { sclFreedBy } from './freed-by';
import { sclFunc, sclFunction } from './function';
import { sclMsg } from './msg';
import { sclMsgBind } from './msg-bind';
import { sclObject } from './object';
import { sclPrintf } from './printf';
import { sclPtr } from './ptr';
import { sclPtrFlist } from './ptr-flist';
import { sclPtrOpaque } from './ptr-opaque';
import { sclPtrSized } from './ptr-sized';
import { sclString } from './string';
import { sclStructSized } from './struct-sized';
import { sclTestCclass } from './test-cclass';
import { sclTestClass } from './test-class';
import { sclTestSetup, sclTestTeardown } from './test-fixture';
import { sclTestFlist } from './test-flist';
import { sclTracepoint } from './tracepoint';
import { sclTracepointFormat } from './tracepoint-format';
import { sclUndecided } from './undecided';
import { sclUnion } from './union';
import { sclUnionActivate } from './union-activate';
import { sclNames, sclValues } from './values';
import { sclVariable } from './variable';

export const PRAGMAS: ReadonlyMap<string, PragmaDefinition> = new Map(
  [
    sclFunction,
    sclFunc,
    sclVariable,
    sclMsg,
    sclMsgBind,
    sclPtr,
    sclPtrSized,
    sclPtrOpaque,
    sclUndecided,
    sclObject,
    sclString,
    sclPrintf,
    sclFreedBy,
    sclPtrFlist,
    sclBrewClass,
    sclCast,
    sclValues,
    sclNames,
    sclUnion,
    sclUnionActivate,
    sclConform,
    sclStructSized,
    sclTracepoint,
    sclTracepointFormat,
    sclTestFlist,
    sclTestClass,
    sclTestCclass,
    sclTestSetup,
    sclTestTeardown,
  ].map((definition) => [definition.name, definition]),
);

/** The text after `#pragma`, from the arguments by role. Keywords are quoted unless `bareKeywords` is set. */
export function printPragma(name: string, values: RoleValues, { bareKeywords = false } = {}): string {
  const definition = PRAGMAS.get(name);
  if (!definition) throw new Error(`There is no pragma '${name}'.`);
  return printForm(definition, values, bareKeywords);
}

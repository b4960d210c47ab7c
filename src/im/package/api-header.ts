/** The header of the functions that are generated for messages, trace points and test units. */
import type { WireDatabase } from '../../wire/calls';
import { comment, conditional, joinParagraphs, type Lines, paragraphs } from '../c/code';
import type { FunctionType } from '../c/types';
import { type ImOptions, unitModeOf } from '../options';
import { banner, ENABLED, type FileNames, guarded, userIncludes, withCLinkage } from '../source/conventions';
import { messageWrappers } from '../source/messages';
import type { SideName } from '../source/side';
import { runnerName } from '../source/test-units';
import { tracerName, tracerPrototype } from '../source/trace-points';
import { plainTypes, visibilityIn } from './headers';

export const hasApi = ({ messages, tracePoints, testUnits }: WireDatabase): boolean =>
  messages.length + tracePoints.length + testUnits.length > 0;

/** What uses a type that exists only under `#ifdef _SCL` cannot be declared, and is left out. */
export function apiHeader(side: SideName, database: WireDatabase, options: ImOptions, files: FileNames): Lines {
  const types = plainTypes(database);
  const isVisible = visibilityIn(database);
  const messages = database.messageCalls.map((call, index) => {
    if (!isVisible(call.type)) return [];
    const message = database.messages[index];
    const wrappers = messageWrappers(types, message, call, [[], '', '']);
    return [comment(`${message.name}: ${message.kind}`), ...wrappers.map(({ prototype }) => `${prototype};`)];
  });
  const runners = database.unitCalls
    .filter((call) => unitModeOf(call.name, options) !== '' && isVisible(call.type))
    .map((call) => `${types.prototype(types.at(call.type) as FunctionType, runnerName(call))};`);
  const points =
    side === 'host'
      ? []
      : database.tracePoints.filter(({ payload }) => payload === undefined || isVisible(database.nodes[payload].type));
  const tracers = conditional(ENABLED, [
    ...points.map((point) => `${tracerPrototype(types, database, point, '')};`),
    ...(points.length > 0 ? ['#else'] : []),
    ...points.map(
      (point) =>
        `#define ${tracerName(point)}(${point.payload === undefined ? ') ((void)0)' : 'payload) ((void)sizeof(payload))'}`,
    ),
  ]);
  const includes = userIncludes(database, options);
  return paragraphs(
    banner(database, 'Messages, trace points and test units'),
    guarded(
      files.api,
      paragraphs(
        [`#include "${runners.length > 0 ? 'srtest.h' : 'sr.h'}"`, '#include "srcompiler.h"'],
        side === 'target'
          ? includes
          : conditional('defined(SR_STANDALONE)', [`#include "${files.standalone}"`, '#else', ...includes]),
        withCLinkage(joinParagraphs([...messages, tracers, runners])),
      ),
    ),
  );
}

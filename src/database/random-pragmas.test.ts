/** Random pragmas on a header that has every kind of data. Whatever the compiler accepts must make a sound database. */
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { trials } from '../../e2e/support/trials';
import { compileText, hasErrors } from '../c';
import {
  type Field,
  type FieldRef,
  fieldCandidates,
  type Member,
  PRAGMAS,
  resolveUnit,
  specifiersOf,
  tryPragmas,
} from '../scl';
import { bind } from './bind';
import type { Database } from './database';
import { describeUnit } from './describe';
import { readDatabase, writeDatabase } from './files';

const HEADER = `#pragma once
#define ASK (9 | 2 << 24)
typedef enum { A, B, C } Kind;
typedef char *Text;
typedef union { int *n; Text s; } Either;
typedef struct { short used; unsigned bits : 3; char tail[2]; } Route;
typedef struct Node { Kind kind; int *n; struct Node *next; void *data; union { Route route; long id; }; Route last; } Node;
int f(Node *node, unsigned size, Either either, void **out, int (*call)(Text), Route *route, short wide[4]);
Node *g(int *count, const char *name, Text *names);
char *say(const char *format, ...);
void drop(void *memory);
#pragma scl_function(say)
#pragma scl_ptr(say(), "RETURN", "MALLOC")
#pragma scl_function(f)
#pragma scl_function(g)
#pragma scl_union(f.either, size)
#pragma scl_msg(ASK, Route, Node)
`;
const WORDS: Record<string, string[]> = {
  string: ['"why"', '3'],
  constant: ['1', '2', '64', 'A', 'C', 'Kind'],
  type: ['Kind', 'Kind *', 'Either', 'Node *', 'Route *', 'unsigned', 'char *'],
  field: ['1', 'used', 'n', 'return'],
  member: ['n', 's', 'id', 'route'],
  function: ['"cb"', 'g', 'drop'],
};

/** Follows every count and discriminant as a codec would. */
function checkReferences({ nodes, functions, messages }: Database): void {
  const follow = ({ up, path }: FieldRef, around: Pick<Member, 'node'>[][]) => {
    let node = nodes[around[up][Number(path[0])].node];
    for (const step of path.slice(1)) {
      if (step === '*' && node.kind === 'pointer' && !node.sized && !node.string) node = nodes[node.element];
      else if (step !== '*' && 'members' in node) node = nodes[node.members[step].node];
      else expect.fail(`No step ${step} from a ${node.kind}.`);
    }
    expect(['integer', 'opaque']).toContain(node.kind);
  };
  const visit = (id: number, around: Pick<Member, 'node'>[][]): void => {
    const node = nodes[id];
    if (around.length > 5) return;
    if (node.kind === 'pointer')
      for (const each of [node.sized?.count, node.sized?.filled]) if (each) follow(each, around);
    if (node.kind === 'union' && node.active.kind === 'discriminated') follow(node.active.discriminant, around);
    if (node.kind === 'struct' && node.tail?.kind === 'conformant')
      follow({ up: 0, path: node.tail.count }, [node.members]);
    if ('element' in node) visit(node.element, around);
    if ('members' in node) for (const each of node.members) visit(each.node, [node.members, ...around]);
  };
  for (const { parameters, returns } of [...functions, ...messages]) {
    const list = [...parameters, ...(returns === undefined ? [] : [{ node: returns }])];
    for (const each of list) visit(each.node, [list]);
  }
}

it('never throws, and accepts only what can be sent', () => {
  const start = resolveUnit(compileText(HEADER));
  const qualifiers = [...PRAGMAS.values()].filter(({ role }) => role === 'qualifier');
  const walk = (field: Field): Field[] => [field, ...(field.depth < 5 ? field.children().flatMap(walk) : [])];
  const accepted = new Set<string>();
  const property = fc.property(fc.infiniteStream(fc.noBias(fc.nat())), (numbers) => {
    const pick = <T>(items: readonly T[]): T => items[numbers.next().value % items.length];
    let model = start;
    for (let round = 0; round < 40; round++) {
      const { name, form, suits } = pick(qualifiers);
      const fields = model.interfaces.flatMap(({ root }) => walk(model.fieldsOf(root)));
      const field = pick([
        pick(fields),
        ...Array(9).fill(pick([...fields.filter((each) => suits?.(each)), fields[0]])),
      ]);
      const near = fieldCandidates(field, 'discriminant').map(({ text }) => text);
      const texts = form.slice(1).flatMap(({ kind, keywords, optional }) => {
        return optional && pick([true, false])
          ? []
          : pick(keywords ?? [...(kind === 'field' ? near : []), ...WORDS[kind]]);
      });
      const tried = tryPragmas(model, { add: [`${name}(${[pick(specifiersOf(field)).text, ...texts].join(', ')})`] });
      if (hasErrors(tried.model.diagnostics)) continue;
      model = tried.model;
      accepted.add(name);
    }
    checkReferences(readDatabase(writeDatabase(bind([describeUnit(model)]).database)));
  });
  fc.assert(property, { seed: 4, numRuns: trials(20, 1000), endOnFailure: true });
  expect(qualifiers.map(({ name }) => name).filter((name) => !accepted.has(name))).toEqual([]);
});

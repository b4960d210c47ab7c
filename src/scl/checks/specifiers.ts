/** Checks each qualifier from its own root, once all are known, so that one on an uncaptured function is right too. */
import { note } from '../../c';
import type { Setting } from '../fields/settings';
import { addPragmas, refuse } from '../language/rules';
import type { Target } from '../reading/matching';
import type { Program } from '../reading/program';
import { checkDirection } from './directions';

/** `reached` are the settings that were checked in an interface already. */
export function checkSpecifiers(program: Program, reached: ReadonlySet<Setting>): void {
  const done = new Set<Target>();
  for (const setting of program.store.inOrder) {
    const target = program.targets.get(setting.pragma);
    const top = program.fieldsOf(setting.root);
    const field = top.at(setting.path);
    if (!field || !target) continue;
    program.guard(() => {
      if (!done.has(target) && done.add(target)) checkAssumptions(program, target, reached.has(setting));
      if (reached.has(setting)) return;
      setting.check?.(field, top);
      if (setting.property === 'direction' && setting.root.kind !== 'type') checkDirection(field);
    });
  }
}

/** ADDR-2: the pointers on the way have the shapes that the specifier took for granted. */
function checkAssumptions(program: Program, { assumptions, field, span }: Target, reached: boolean): void {
  // Some pragmas take a pointer for the struct or union behind it.
  const implied = field.parent?.bare.kind === 'pointer' ? [{ pointer: field.parent, move: { kind: '*', span } }] : [];
  for (const { pointer: early, move } of [...assumptions, ...implied]) {
    const pointer = program.fieldsOf(early.root).at(early.path);
    const shape = pointer?.shape;
    // What lies behind an undecided pointer may be qualified ahead of the decision.
    if (!pointer || !shape || shape.rule === 'DEF-6') continue;
    const notes = shape.pragma ? [note(shape.pragma.span, 'It is qualified here.')] : [];
    if (move.kind === '[]' && shape.value.kind !== 'sized') {
      refuse('ADDR-2', move.span, `'[]' needs an array or a sized pointer, but '${pointer.specifier}' has no size.`, {
        notes,
      });
    }
    if (shape.value.kind === 'opaque' && !reached) {
      const follow = addPragmas('Follow the pointer', `scl_ptr(${pointer.specifier}, "IN", "PRIVATE")`);
      const message = `'${pointer.specifier}' is opaque, so what it points at is never sent. ${shape.reason ?? ''}`;
      refuse('ADDR-2', move.span, message.trimEnd(), { notes, fixes: shape.rule ? [follow] : [] });
    }
  }
}

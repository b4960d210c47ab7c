/** The rules that depend on where data lies, checked on every field that an interface reaches. */
import { bare, type Loc, note, printType, typedefChain } from '../../c';
import type { Field } from '../fields/field';
import { strongest } from '../fields/precedence';
import { typeKeys } from '../fields/root';
import { resolutionKey } from '../fields/sameness';
import type { Setting } from '../fields/settings';
import { coveringTail } from '../fields/tails';
import { isErroneous, recordOf, whyUnsendable } from '../fields/type-facts';
import { isNeverActive } from '../fields/unions';
import { refuse, violation } from '../language/rules';
import type { Interface } from '../model';
import type { Program } from '../reading/program';
import { defaultWarning } from './defaults';
import { checkDirection } from './directions';
import { checkPlacement } from './placement';

/** Members and pointers, counted from the top of a payload. */
const DEEPEST_FIELD = 200;

export class PayloadChecker {
  /** The settings that were in force somewhere. */
  readonly reached = new Set<Setting>();
  readonly sentTypes = new Set<string>();
  /** Where the types that are sent are declared. */
  readonly typePlaces = new Set<Loc>();
  private readonly visited = new Set<string>();
  private readonly reported = new Set<string>();

  constructor(private readonly program: Program) {}

  check(captured: Interface): void {
    const { diagnostics } = this.program;
    const before = diagnostics.length;
    this.program.guard(() => this.visit(this.program.fieldsOf(captured.root), true));
    // A member or a type's pragma is reached by many interfaces; the first one names it.
    const fresh = diagnostics.splice(before).filter(({ code, file, start, end, message }) => {
      // Pragmas that are only being tried out all stand at one place.
      const key = `${code} ${file} ${start} ${start === end ? message : ''}`;
      return !this.reported.has(key) && this.reported.add(key);
    });
    diagnostics.push(...fresh);
  }

  /** A field that is not `live` lies in a union's member that is never active. */
  private visit(field: Field, live: boolean): void {
    const { program } = this;
    if (field.depth > DEEPEST_FIELD) {
      const { name, span } = field.lineage[0];
      refuse('TYPE-4', span, `The data of '${name}' is nested more than ${DEEPEST_FIELD} deep. Make a pointer opaque.`);
    }
    program.guard(() => checkPlacement(field));
    if (live) this.checkField(field);
    else if (field.kind === 'pointer') return;

    if (recordOf(field.type)) {
      const key = `${live} ${resolutionKey(field)}`;
      if (this.visited.has(key)) return;
      this.visited.add(key);
    }
    for (const child of field.children()) this.visit(child, live && !isNeverActive(child));
  }

  private checkField(field: Field): void {
    const { program } = this;
    if (field.isParameterList) return;
    for (const key of [...typeKeys(field.declared), ...typeKeys(field.type)]) this.sentTypes.add(key);
    for (const type of [...typedefChain(field.type), field.bare]) if ('loc' in type) this.typePlaces.add(type.loc);

    for (const { settings, anchor } of field.properties) {
      for (const setting of settings) {
        this.reached.add(setting);
        program.guard(() => setting.check?.(field, anchor));
      }
    }
    program.guard(() => checkDirection(field));
    program.guard(() => this.checkType(field));
    const warning = defaultWarning(field, program.refused);
    if (warning) program.diagnostics.push(warning);
  }

  private checkType(field: Field): void {
    const { bare: type, root, parent } = field;
    const declared = bare(field.declared);
    const isUnsizedParameter = declared.kind === 'array' && field.isParameter && !field.shape?.pragma;
    const problem = whyUnsendable(isUnsizedParameter ? declared : type);
    // PTR-3 has been reported for a pointer to what has no size.
    const explained =
      parent?.kind === 'pointer' && parent.direction?.pragma && !recordOf(type)?.complete && recordOf(type);
    if (problem && !explained && !isErroneous(type)) {
      const notes = field.depth < 2 ? [] : [note(field.lineage[0].span, `'${root.name}' sends it.`)];
      const advice = isUnsizedParameter ? ' Give it a size with scl_ptr_sized.' : '';
      const message = `'${field.specifier}', of type '${printType(field.declared)}', cannot be sent: ${problem}.${advice}`;
      refuse('TYPE-2', field.span, message, { notes });
    }
    if (type.kind === 'array' && !type.length && !problem && !coveringTail(field)) {
      const message = `'${field.specifier}' has no length, so nothing of it will be sent. Use scl_conform or scl_struct_sized.`;
      this.program.diagnostics.push(violation('TYPE-3', field.span, message));
    }
    if (type.kind === 'pointer' && root.kind === 'trace' && !strongest(field.matches, 'opaque')) {
      const message = `'${field.specifier}' is a pointer: a trace point sends its address, never what it points at. If that is what you want, make it opaque.`;
      this.program.diagnostics.push(violation('TP-3', field.span, message));
    }
  }
}

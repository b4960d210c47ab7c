/** The pragmas that change how records are laid out. */
import { parseInteger } from '../constants/literals';

export class LayoutPragmas {
  /** The limit on members' alignment; 0 for none. */
  pack = 0;
  /** `#pragma ms_struct on`. */
  microsoftBitFields = false;
  /** IAR's `#pragma bitfields`, where it asks for an order that no ABI here has. */
  foreignBitFields: string | undefined = undefined;
  private readonly stack: { label: string | undefined; pack: number }[] = [];
  /** Keil's `#pragma push` saves the packing along with every other pragma. */
  private readonly saved: number[] = [];

  /** Equal for two that would lay out alike from here on. */
  state(): string {
    return JSON.stringify(this);
  }

  /** `text` is what follows `#pragma`. Returns a warning. */
  apply(text: string): string | undefined {
    const [, name, rest] = /^(\w*)\s*(.*)$/s.exec(text) ?? [];
    if (name === 'pack') return this.applyPack(rest);
    if (name === 'push' && !rest) this.saved.push(this.pack);
    else if (name === 'pop' && !rest) this.pack = this.saved.pop() ?? this.pack;
    else if (name === 'ms_struct') this.microsoftBitFields = rest === 'on';
    else if (name === 'bitfields') this.foreignBitFields = /reversed|disjoint/.test(rest) ? text : undefined;
    else if (name === 'options' && rest.startsWith('align')) {
      return this.applyPack(rest.endsWith('reset') ? '(pop)' : rest.endsWith('packed') ? '(push, 1)' : '(push, 0)');
    }
    // Renesas's compilers pack between these two.
    else if (name === 'unpack' || name === 'packoption') this.pack = 0;
    return undefined;
  }

  private applyPack(operand: string): string | undefined {
    const inside = /^\((.*)\)\s*;?$/.exec(operand)?.[1] ?? (operand || '1');
    const args = inside.split(',').map((each) => each.trim());
    const action = /^(?:push|pop|show)$/.test(args[0]) ? args.shift() : undefined;
    const label = action && /^[A-Za-z_]\w*$/.test(args[0] ?? '') ? args.shift() : undefined;
    const size = args[0] ? Number(parseInteger(args[0])?.value) : undefined;
    if (args.length > 1 || (size !== undefined && ![0, 1, 2, 4, 8, 16].includes(size))) {
      return `This pragma is ignored: the packing must be 1, 2, 4, 8 or 16, not '${args.join(', ')}'.`;
    }
    if (action === 'push') this.stack.push({ label, pack: this.pack });
    if (action === 'pop') {
      const index = this.stack.findLastIndex((entry) => label === undefined || entry.label === label);
      if (index >= 0) this.pack = this.stack.splice(index)[0].pack;
      else if (size === undefined) return 'This pragma is ignored: there is no #pragma pack(push) to match it.';
    }
    this.pack = size ?? (action ? this.pack : 0);
    return undefined;
  }
}

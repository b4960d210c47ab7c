/**
 * Random types, each with the C statements that make, read, change and check a value of it. The statements are written
 * from the language's rules and know nothing of the generator, so a program made of them is an independent oracle.
 */

/** The block that holds a value: only sent, sent and brought back, made by the function, or sent and made anew. */
export type Block = 'in' | 'inout' | 'made' | 'remade';

type Code = (place: string) => string;

export interface Behaviour {
  /** Gives it a random value. */
  make: Code;
  /** In the function: hashes what was sent. */
  read: Code;
  /** In the function: writes all that it may. */
  answer: Code;
  /** In the caller, afterwards: hashes everything. */
  check: Code;
}

export interface Shape extends Behaviour {
  type: string;
  hasPointers?: boolean;
}

/** Members of a struct or parameters. Their statements take a prefix such as `v.`, or none. */
export interface Group extends Behaviour {
  declarations: string[];
  /** Given the specifier of the struct or function. */
  pragmas: (owner: string) => string[];
  hasPointers?: boolean;
}

const STEPS = ['make', 'read', 'answer', 'check'] as const;
const each = (code: (step: keyof Behaviour, place: string) => string) =>
  Object.fromEntries(STEPS.map((step) => [step, (place: string) => code(step, place)])) as unknown as Behaviour;

/** Values stay within what both ends hold. `bits` is the width of the narrower end's `int`, pointers and `size_t`. */
const scalars = (bits: number) => [
  ...['signed char', 'unsigned char', 'short', 'unsigned short', 'int64_t', 'uint64_t'].map((type) => [
    type,
    'number()',
    '',
  ]),
  ['int', `(int${bits}_t)number()`, ''],
  ['unsigned', `(uint${bits}_t)number()`, ''],
  ['char', 'number()', '(unsigned char)'],
  ['long', '(int32_t)number()', ''],
  ['size_t', `(uint${bits}_t)number()`, ''],
  ['_Bool', 'below(2)', ''],
  ['Colour', 'colours[below(3)]', ''],
  ['void *', `(uintptr_t)(number() & INT${bits}_MAX)`, '(uintptr_t)'],
  ['float', '(int16_t)number() / 8.0f', '(int64_t)(8 * @)'],
  ['double', `(int${bits}_t)number() / 64.0`, '(int64_t)(64 * @)'],
  ['long double', `(int${bits}_t)number() / 4.0`, '(int64_t)(4 * @)'],
];

const DIRECTIONS = {
  in: ['IN', 'IN', 'OUT', 'INOUT'],
  inout: ['IN', 'OUT', 'INOUT', 'RETURN', 'INRETURN'],
  made: ['RETURN'],
  remade: ['INRETURN'],
} as const;
type Direction = (typeof DIRECTIONS)[Block][number];
const BLOCKS = { IN: 'in', OUT: 'made', INOUT: 'inout', RETURN: 'made', INRETURN: 'remade' } as const;

export class Shapes {
  readonly header: string[] = [];
  private serial = 0;

  constructor(
    private state: number,
    private readonly bits: number,
  ) {}

  below(limit: number) {
    this.state = (Math.imul(this.state, 1664525) + 1013904223) >>> 0;
    return (this.state >>> 8) % limit;
  }

  pick<T>(choices: readonly T[]) {
    return choices[this.below(choices.length)];
  }

  name(letter: string) {
    return `${letter}${++this.serial}`;
  }

  /** A value that can be a parameter or a result: anything but an array. */
  value(block: Block, depth: number): Shape {
    const kinds = [
      this.scalar,
      this.scalar,
      this.struct,
      this.pointer,
      this.pointer,
      this.string,
      this.list,
      this.variableStruct,
    ];
    return (depth <= 0 ? this.scalar : this.pick(kinds)).call(this, block, depth - 1);
  }

  /** `inRecord`: the members of a struct, which may be arrays and bit-fields. */
  groups(block: Block, depth: number, inRecord: boolean): Group {
    const kinds = [
      this.plain,
      this.plain,
      this.plain,
      ...(depth > 0 ? [this.sized, this.union] : []),
      ...(inRecord ? [this.array, this.bitField] : []),
    ];
    const groups = Array.from({ length: 1 + this.below(4) }, () => this.pick(kinds).call(this, block, depth));
    const declarations = groups.flatMap((group) => group.declarations).map((text) => ({ text, rank: this.below(100) }));
    return {
      ...each((step, prefix) => groups.map((group) => group[step](prefix)).join('\n')),
      declarations: declarations.sort((a, b) => a.rank - b.rank).map(({ text }) => text),
      pragmas: (owner) => groups.flatMap((group) => group.pragmas(owner)),
      hasPointers: groups.some((group) => group.hasPointers),
    };
  }

  private typedef(declare: (name: string) => string, pragmas: (name: string) => string[] = () => []) {
    const name = this.name('T');
    this.header.push(`typedef ${declare(name)};`, ...pragmas(name).map((pragma) => `#pragma ${pragma}`));
    return name;
  }

  private loop(count: string | number, body: (index: string) => string) {
    const index = this.name('i');
    return `for (int ${index} = 0; ${index} < (int)(${count}); ${index}++) { ${body(index)} }`;
  }

  private leaf(block: Block, make: Code, check: Code): Behaviour {
    return { make, read: check, answer: block === 'inout' ? make : () => '', check };
  }

  private scalar(block: Block): Shape {
    const [type, random, number] = this.pick(scalars(this.bits));
    const hashed = (place: string) => (number.includes('@') ? number.replace('@', place) : number + place);
    return {
      type,
      ...this.leaf(
        block,
        (place) => `${place} = (${type})(${random});`,
        (place) => `mix(${hashed(place)});`,
      ),
    };
  }

  private struct(block: Block, depth: number): Shape {
    const members = this.groups(block, depth, true);
    const packed = this.below(4) === 0 ? '__attribute__((packed)) ' : '';
    const type = this.typedef(
      (name) => `struct ${packed}{ ${members.declarations.join('; ')}; } ${name}`,
      members.pragmas,
    );
    return { type, hasPointers: members.hasPointers, ...each((step, place) => members[step](`${place}.`)) };
  }

  /** What a pointer does, given how to allocate its contents and what they do. */
  private followed(block: Block, direction: Direction, allocate: Code, contents: Behaviour): Behaviour {
    const there = (place: string, code: string) => `if (${place}) { ${code} }`;
    const create = (place: string) =>
      `${place} = 0; if (below(6)) { ${allocate(place)} ${direction === 'OUT' ? '' : contents.make(place)} }`;
    const unsent = direction === 'RETURN' && block === 'inout';
    return {
      make: (place) => (unsent ? `${place} = 0;` : create(place)),
      read: (place) =>
        unsent ? '' : `mix(${place} != 0); ${direction === 'OUT' ? '' : there(place, contents.read(place))}`,
      answer: (place) =>
        direction.endsWith('RETURN')
          ? create(place)
          : there(place, contents[direction === 'OUT' ? 'make' : 'answer'](place)),
      check: (place) => `mix(${place} != 0); ${there(place, contents.check(place))}`,
    };
  }

  private pointerTo(
    block: Block,
    direction: Direction,
    element: string,
    allocate: Code,
    contents: Behaviour,
    more = (_: string): string[] => [],
  ): Shape {
    const type = this.typedef(
      (name) => `${element} *${name}`,
      (name) => [`scl_ptr(${name}, "${direction}", "PRIVATE")`, ...more(name)],
    );
    return { type, hasPointers: true, ...this.followed(block, direction, allocate, contents) };
  }

  private pointer(block: Block, depth: number): Shape {
    const direction = this.pick(DIRECTIONS[block]);
    const element = this.value(BLOCKS[direction], depth);
    const contents = each((step, place) => element[step](`(*${place})`));
    return this.pointerTo(block, direction, element.type, (place) => `${place} = zeroed(sizeof *${place});`, contents);
  }

  private text(block: Block, max: number): Behaviour {
    const length = this.name('n');
    const make = (place: string) =>
      `{ int ${length} = below(${max}); ${this.loop(length, (i) => `${place}[${i}] = 1 + below(sizeof ${place}[0] == 1 ? 255 : 65535);`)} ${place}[${length}] = 0; }`;
    return this.leaf(block, make, (place) =>
      this.loop(
        max,
        (i) => `if (!${place}[${i}]) break; mix(${place}[${i}] & (sizeof ${place}[0] == 1 ? 255 : 65535));`,
      ),
    );
  }

  private string(block: Block): Shape {
    const direction = this.pick(DIRECTIONS[block]);
    const max = 1 + this.below(20);
    const allocate = (place: string) => `${place} = zeroed(${max} * sizeof *${place});`;
    const unit = this.pick(['char', 'char', 'unsigned short', 'wchar_t']);
    return this.pointerTo(block, direction, unit, allocate, this.text(BLOCKS[direction], max), (name) => [
      `scl_string(${name}, ${max})`,
    ]);
  }

  private list(block: Block, depth: number): Shape {
    const direction = this.pick(DIRECTIONS[block].filter((each) => each !== 'OUT'));
    const value = this.value(BLOCKS[direction], depth - 1);
    const tag = this.name('Link');
    const type = this.typedef(
      (name) => `struct ${tag} { ${value.type} value; struct ${tag} *next; } ${name}`,
      (name) => [`scl_ptr(${name}.next, "${direction}", "PRIVATE")`],
    );
    const contents = each((step, place) => {
      const link = this.name('link');
      const grow = step === 'make' ? `if (below(3)) ${link}->next = zeroed(sizeof *${link});` : '';
      return `for (${type} *${link} = ${place}; ${link}; ${link} = ${link}->next) { mix(1); ${value[step](`${link}->value`)} ${grow} }`;
    });
    return this.pointerTo(block, direction, type, (place) => `${place} = zeroed(sizeof *${place});`, contents);
  }

  private variableStruct(block: Block, depth: number): Shape {
    const direction = this.pick(DIRECTIONS[block].filter((each) => each !== 'OUT'));
    // SSIZE-6 and CONF-3 keep variable structs out of the elements.
    const element = this.value(BLOCKS[direction], Math.min(depth, 0));
    const bySize = (direction === 'IN' || direction === 'INOUT') && this.below(2) === 0;
    const type = this.typedef(
      (name) => `struct { unsigned short length; ${element.type} items[${this.pick(['1', ''])}]; } ${name}`,
      (name) => [bySize ? `scl_struct_sized(${name}, length, 400)` : `scl_conform(${name}, length, 12)`],
    );
    const [start, size] = [`offsetof(${type}, items)`, `sizeof(${element.type})`];
    const count = (place: string) => (bySize ? `(${place}->length - ${start}) / ${size}` : `${place}->length`);
    const allocate = (place: string) =>
      `{ size_t n = ${bySize ? '4 + below(9)' : 'below(13)'}; ${place} = zeroed(sizeof(${type}) + n * ${size}); ${place}->length = ${bySize ? `${start} + n * ${size}` : 'n'}; }`;
    const contents = each(
      (step, place) =>
        `mix(${count(place)}); ${this.loop(count(place), (i) => element[step](`((${element.type} *)${place}->items)[${i}]`))}`,
    );
    return this.pointerTo(block, direction, type, allocate, contents);
  }

  private single(
    declare: (name: string) => string,
    shape: Behaviour & { hasPointers?: boolean },
    pragmas = (_: string): string[] => [],
  ): Group {
    const name = this.name('m');
    return {
      declarations: [declare(name)],
      pragmas: (owner) => pragmas(`${owner}.${name}`),
      hasPointers: shape.hasPointers,
      ...each((step, prefix) => shape[step](prefix + name)),
    };
  }

  private plain(block: Block, depth: number): Group {
    const shape = this.value(block, depth);
    return this.single((name) => `${shape.type} ${name}`, shape);
  }

  private array(block: Block, depth: number): Group {
    const length = 1 + this.below(4);
    if (this.below(3) === 0) {
      const unit = this.pick(['char', 'unsigned short']);
      return this.single(
        (name) => `${unit} ${name}[${length + 4}]`,
        this.text(block, length + 3),
        (member) => [`scl_string(${member}, ${length + 3})`],
      );
    }
    const element = this.value(block, depth - 1);
    const elements = each((step, place) => this.loop(length, (i) => element[step](`${place}[${i}]`)));
    return this.single((name) => `${element.type} ${name}[${length}]`, {
      ...elements,
      hasPointers: element.hasPointers,
    });
  }

  private bitField(block: Block): Group {
    const [type, bits] = this.pick([
      ['unsigned', this.bits],
      ['signed int', this.bits],
      ['unsigned char', 8],
      ['signed char', 8],
      ['uint64_t', 64],
      ['short', 16],
    ] as const);
    const width = 1 + this.below(bits);
    return this.single(
      (name) => `${type} ${name} : ${width}`,
      this.leaf(
        block,
        (place) => `${place} = (${type})number();`,
        (place) => `mix(${place});`,
      ),
    );
  }

  private sized(block: Block, depth: number): Group {
    const direction = this.pick(DIRECTIONS[block]);
    const element = this.below(2)
      ? this.value(BLOCKS[direction], Math.min(depth - 1, 1))
      : this.scalar(BLOCKS[direction]);
    const [count, data, max] = [this.name('m'), this.name('m'), 1 + this.below(element.hasPointers ? 4 : 40)];
    const pointer = (prefix: string) =>
      this.followed(
        block,
        direction,
        (place) => `${place} = zeroed(${prefix}${count} * sizeof *${place});`,
        each((step, place) => this.loop(prefix + count, (i) => element[step](`${place}[${i}]`))),
      );
    const recount = (step: keyof Behaviour, n: string) => {
      if (step === 'make' || (step === 'answer' && direction.endsWith('RETURN'))) return `${n} = below(${max + 1});`;
      if (step !== 'answer') return `mix(${n});`;
      return block === 'inout' && direction !== 'IN' ? `${n} = below(${n} + 1);` : '';
    };
    return {
      declarations: [
        `${this.pick(['int', 'size_t', 'unsigned char', 'int64_t'])} ${count}`,
        `${element.type} *${data}`,
      ],
      pragmas: (owner) => [`scl_ptr_sized(${owner}.${data}, "${direction}", "PRIVATE", ${max}, ${count})`],
      hasPointers: true,
      ...each((step, prefix) => `${recount(step, prefix + count)} ${pointer(prefix)[step](prefix + data)}`),
    };
  }

  private union(block: Block, depth: number): Group {
    const members = Array.from({ length: 1 + this.below(3) }, () => ({
      name: this.name('m'),
      ...this.value(block, depth - 1),
    }));
    const type = this.typedef(
      (name) => `union { ${members.map((member) => `${member.type} ${member.name};`).join(' ')} } ${name}`,
    );
    const [kind, data] = [this.name('m'), this.name('m')];
    const hasPointers = members.some((member) => member.hasPointers);
    const mapped = this.below(2) === 0;
    const selector = (index: number | string) => (mapped ? `(-7 + 10 * (int)${index})` : index);
    return {
      declarations: [`${this.pick(['int', 'signed char', 'long'])} ${kind}`, `${type} ${data}`],
      pragmas: (owner) => [
        `scl_union(${owner}.${data}, ${kind})`,
        ...(mapped
          ? members.map(({ name }, index) => `scl_union_activate(${owner}.${data}, ${name}, ${-7 + 10 * index})`)
          : []),
      ],
      hasPointers,
      ...each((asked, prefix) => {
        const step = asked === 'answer' && block === 'inout' && !hasPointers ? 'make' : asked;
        const choose =
          step === 'make'
            ? `${prefix}${kind} = ${selector(`below(${members.length + 1})`)};`
            : `mix(${prefix}${kind});`;
        const cases = members.map(
          (member, index) =>
            `if (${prefix}${kind} == ${selector(index)}) { ${member[step](`${prefix}${data}.${member.name}`)} }`,
        );
        return `${choose} ${cases.join(' ')}`;
      }),
    };
  }
}

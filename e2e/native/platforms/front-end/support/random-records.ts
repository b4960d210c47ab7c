import { basicType, type IntegerName, layoutOf, type Target } from '../../../../../src/c';
import type { Random } from '../../../../support/random/generator';

const INTEGERS: IntegerName[] = ['char', 'unsigned char', 'short', 'int', 'unsigned int', 'long', 'long long'];
const PRELUDE = `
enum small { SMALL = 100 };
enum negative { NEGATIVE = -200 };
enum __attribute__((packed)) tight { TIGHT = 300 };
typedef int wide_int __attribute__((aligned(8)));
typedef long loose_long __attribute__((aligned(2)));
typedef short vector8 __attribute__((vector_size(8)));
typedef float vector16 __attribute__((vector_size(16)));
`;
const OTHERS = ['_Bool', 'float', 'double', 'void *', 'enum small', 'enum negative', 'enum tight'];

export interface RecordChoices {
  /** Kinds of member that the compiler at hand is known to lay out as the target's own does not. */
  without?: ('long double' | 'vectors' | 'loose typedefs' | 'bit-field attributes' | 'packed bit-fields')[];
}

/** C records named `r0`, `r1` and so on, each on one line, with members named by number. */
export function randomRecords(random: Random, count: number, target: Target, { without = [] }: RecordChoices = {}) {
  const types = [...INTEGERS, ...OTHERS, ...(without.includes('long double') ? [] : ['long double'])];
  if (!without.includes('vectors')) types.push('vector8', 'vector16', '_Complex float');
  if (!without.includes('loose typedefs')) types.push('loose_long');
  const nestable: string[] = [];
  let serial = 0;
  const aligned = () => ` __attribute__((aligned(${random.pick([1, 2, 4, 8, 16])})))`;
  const attribute = () => (random.percent(6) ? ' __attribute__((packed))' : random.percent(6) ? aligned() : '');

  function member(depth: number, plain: boolean): string {
    const name = `m${serial++}`;
    if (random.percent(40)) {
      const type = random.pick(INTEGERS);
      const bits = (layoutOf(basicType(type), target)?.size ?? 0) * 8;
      const width = 1 + random.below(random.percent(60) ? 7 : bits);
      if (!plain && without.includes('packed bit-fields')) return `${type} ${name};`;
      if (random.percent(20)) return `${type} : ${random.percent(50) ? 0 : width};`;
      return `${type} ${name} : ${width}${without.includes('bit-field attributes') ? '' : attribute()};`;
    }
    if (depth < 2 && random.percent(8)) {
      const keyword = random.pick(['struct', 'union']);
      return `${keyword} { char ${name}; ${members(depth + 1, plain && keyword === 'struct')} };`;
    }
    if (random.percent(4)) return `wide_int ${name};`;
    const type = nestable.length > 0 && random.percent(12) ? random.pick(nestable) : random.pick(types);
    return `${type} ${name}${random.percent(15) ? `[${1 + random.below(3)}]` : ''}${attribute()};`;
  }
  const members = (depth: number, plain: boolean) => random.several(1, 6, () => member(depth, plain)).join(' ');

  const records = Array.from({ length: count }, (_, index) => {
    const name = `${random.percent(20) ? 'union' : 'struct'} r${index}`;
    const pack = random.percent(25) ? random.pick([1, 2, 4, 8]) : 0;
    const packed = random.percent(15) ? ' __attribute__((packed))' : '';
    const flexible = name.startsWith('struct') && random.percent(8);
    serial = 0;
    const plain = name.startsWith('struct') && !packed && !pack;
    const body = `${members(0, plain)} char last;${flexible ? ` ${random.pick(INTEGERS)} rest[];` : ''}`;
    const text = `${name} { ${body} }${packed}${random.percent(10) ? aligned() : ''};`;
    if (!flexible && nestable.length < 40) nestable.push(name);
    return { name, text: pack ? `_Pragma("pack(push, ${pack})") ${text} _Pragma("pack(pop)")` : text };
  });
  return { records, text: PRELUDE + records.map(({ text }) => text).join('\n') };
}

/** C++ classes with bases, virtual methods, constructors and private members. */
export function randomClasses(random: Random, count: number) {
  const records = Array.from({ length: count }, (_, index) => {
    const earlier = () => `r${random.below(Math.min(index, 60))}`;
    const bases = index > 5 && random.percent(60) ? [...new Set(random.several(1, index < 60 ? 1 : 2, earlier))] : [];
    const members = random.several(0, 3, (i) => {
      const type = index > 5 && random.percent(15) ? earlier() : random.pick([...INTEGERS, 'double', 'bool']);
      const width = type === 'int' && random.percent(40) ? ' : 5' : '';
      return `${type} m${index}_${i}${width}${type === 'char' && random.percent(20) ? ' = 1' : ''};`;
    });
    const extras = [`virtual void f${index}();`, `r${index}();`, `~r${index}();`, 'private:', 'static int s;'];
    const body = [...extras.filter(() => random.percent(12)), ...members].join(' ');
    const text = `struct r${index}${bases.length > 0 ? ` : ${bases.join(', ')}` : ''} { ${body} };`;
    const packed = random.percent(10) ? `_Pragma("pack(push, 2)") ${text} _Pragma("pack(pop)")` : text;
    return { name: `struct r${index}`, text: packed };
  });
  return { records, text: records.map(({ text }) => text).join('\n') };
}

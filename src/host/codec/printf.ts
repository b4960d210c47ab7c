/** C's `printf`. */

/** An integer has the width of its field, so that `%x` of a negative one shows that many bits. */
export type Printable = { integer: bigint; bits: number } | { real: number } | { text: string };

const CONVERSION = /%([-+ #0]*)(\d*)(?:\.(\d*))?(hh|h|ll|[ljztL])?([diouxXceEfFgGsp%])/g;
const RADIXES: Record<string, number> = { o: 8, x: 16, X: 16, p: 16 };
export const MOST_DIGITS = 100;
export const MOST_WIDTH = 1000;

/** JavaScript rounds an exact tie away from zero, and C to the even digit. */
function rounded(print: (digits: number) => string, digits: number): string {
  const [exact, exponent = ''] = print(MOST_DIGITS).split(/(?=e)/);
  const kept = exact.indexOf('.') + 1 + digits;
  const head = exact.slice(0, kept).replace(/\.$/, '');
  return /^50*$/.test(exact.slice(kept)) && /[02468]$/.test(head) ? head + exponent : print(digits);
}

function fixed(value: number, digits: number): string {
  if (value < 1e21) return rounded((count) => value.toFixed(count), digits);
  return `${BigInt(value)}${digits > 0 ? '.' : ''}${'0'.repeat(digits)}`;
}

const exponential = (value: number, digits: number): string =>
  rounded((count) => value.toExponential(count), digits).replace(/e([+-])(\d)$/, 'e$10$2');

function realDigits(value: number, conversion: string, precision: number, alternate: boolean): string {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? 'nan' : 'inf';
  let text = conversion === 'f' ? fixed(value, precision) : exponential(value, precision);
  if (conversion === 'g') {
    const digits = Math.max(1, precision) - 1;
    text = exponential(value, digits);
    const exponent = Number(text.split('e')[1]);
    if (exponent >= -4 && exponent <= digits) text = fixed(value, Math.min(MOST_DIGITS, digits - exponent));
    if (!alternate) text = text.replace(/(?:(\.\d*[1-9])|\.)0*(?=e|$)/, '$1');
  }
  return alternate && !text.includes('.') ? text.replace(/(?=e|$)/, '.') : text;
}

/** The sign or prefix, the digits, and whether zeros may pad them. */
function convert(
  value: Printable,
  conversion: string,
  flags: string,
  precision?: number,
  size?: string,
): [string, string, boolean] {
  const sign = (negative: boolean): string =>
    negative ? '-' : flags.includes('+') ? '+' : flags.includes(' ') ? ' ' : '';
  if ('text' in value) return ['', value.text.slice(0, precision), false];
  if ('real' in value) {
    const { real } = value;
    const digits = realDigits(Math.abs(real), conversion.toLowerCase(), precision ?? 6, flags.includes('#'));
    return [sign(real < 0 || Object.is(real, -0)), digits, Number.isFinite(real)];
  }
  if (conversion === 'c') return ['', String.fromCharCode(Number(BigInt.asUintN(size ? 16 : 8, value.integer))), false];
  const signed = conversion === 'd' || conversion === 'i';
  const bits = size === 'hh' ? 8 : size === 'h' ? 16 : value.bits;
  const number =
    signed || (value.integer >= 0n && bits === value.bits) ? value.integer : BigInt.asUintN(bits, value.integer);
  const magnitude = (number < 0n ? -number : number).toString(RADIXES[conversion] ?? 10);
  const digits = (precision === 0 && number === 0n ? '' : magnitude).padStart(precision ?? 0, '0');
  const marked = conversion === 'p' || (flags.includes('#') && (number !== 0n || conversion === 'o'));
  const prefix = !marked || conversion === 'u' ? '' : conversion !== 'o' ? '0x' : digits.startsWith('0') ? '' : '0';
  return [signed ? sign(number < 0n) : prefix, digits, precision === undefined];
}

export function printf(format: string, values: Printable[]): string {
  let next = 0;
  return format.replace(CONVERSION, (whole, flags: string, width: string, precision, size, conversion: string) => {
    const value = conversion === '%' ? { text: '%' } : values[next++];
    if (!value) return whole;
    const limit =
      precision === undefined ? undefined : Math.min(Number(precision), 'text' in value ? Infinity : MOST_DIGITS);
    const [prefix, digits, padded] = convert(value, conversion, flags, limit, size);
    const columns = Math.min(Number(width), MOST_WIDTH);
    const zeros = padded && flags.includes('0') && !flags.includes('-');
    const text = prefix + digits.padStart(zeros ? columns - prefix.length : 0, '0');
    const cased = /[XEFG]/.test(conversion) ? text.toUpperCase() : text;
    return flags.includes('-') ? cased.padEnd(columns) : cased.padStart(columns);
  });
}

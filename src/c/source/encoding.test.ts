import { describe, expect, it } from 'vitest';
import {
  Compiler,
  decodeFile,
  type Encoding,
  EncodingError,
  editFile,
  encodeText,
  inspect,
  MemoryFileSystem,
} from '..';
import { options } from '../testing/compile';

const bytesOf = (...parts: (string | number[] | Uint8Array)[]) =>
  Uint8Array.from(parts.flatMap((part) => [...(typeof part === 'string' ? new TextEncoder().encode(part) : part)]));

function inspected(content: Uint8Array | string) {
  return inspect([new Compiler(new MemoryFileSystem({ 'a.h': content })).compile('a.h', options(''))]);
}

// The last byte of 表 and 能 in Shift-JIS, and of 誠 in GBK, is a backslash.
const SAMPLES: [Encoding, string, number[]?][] = [
  ['utf-8', '温度 Ω'],
  ['utf-8', '温度 Ω', [0xef, 0xbb, 0xbf]],
  ['utf-16le', '温度 Ω', [0xff, 0xfe]],
  ['utf-16be', '温度 Ω', [0xfe, 0xff]],
  ['utf-16le', 'x'],
  ['windows-1252', 'Größe in µs, 20 °C – café'],
  ['windows-1252', '© 2020 Müller'],
  ['windows-1252', '“±5°C”'],
  ['windows-1252', 'µs'],
  ['windows-1252', 'configuração válida'],
  ['shift_jis', 'センサーの温度を読む機能'],
  ['shift_jis', '温度表'],
  ['shift_jis', '表'],
  ['shift_jis', 'ﾃﾞｰﾀ'],
  ['gbk', '读取传感器温度，返回状态'],
  ['gbk', '温度'],
  ['gbk', '初始化完成，忠誠'],
];

describe.each(SAMPLES)('%s with %s', (encoding, words, bom = []) => {
  const text = `// ${words}\nint first(void);\n#define UNIT \\\n L"${words}"\ntypedef char unit_t[sizeof UNIT];\nint last(void);`;

  it.each(['\n', '\r\n', '\r'])('gives the result of the clean file with %j', (lineEnd) => {
    const saved = bytesOf(bom, encodeText(`${text.replaceAll('\n', lineEnd)}\x1a`, encoding));
    expect(decodeFile(saved)).toMatchObject({ encoding, lineEnd, bom: bom.length > 0 });
    expect(inspected(saved)).toEqual(inspected(text));
  });

  it('keeps its encoding and line ends through an edit', () => {
    const save = (content: string) => bytesOf(bom, encodeText(`${content.replaceAll('\n', '\r\n')}\x1a`, encoding));
    const at = decodeFile(save(text)).text.lastIndexOf('"');
    const edited = editFile(save(text), [{ start: at, end: at + 1, text: `${words}"\n` }]);
    expect(edited).toEqual(save(text.replace('"\n', `${words}"\n\n`)));
  });
});

describe('code pages', () => {
  it('are written as their standards have them', () => {
    expect([...encodeText('表', 'shift_jis'), ...encodeText('温', 'gbk'), ...encodeText('€', 'windows-1252')]).toEqual([
      0x95, 0x5c, 0xce, 0xc2, 0x80,
    ]);
  });

  it('refuse a character that they lack', () => {
    expect(() => editFile(bytesOf('// caf', [0xe9], '\n'), [{ start: 0, end: 0, text: '温' }])).toThrow(EncodingError);
  });
});

it('leaves damaged bytes and mixed line ends as they are', () => {
  const before = bytesOf('// äöüäöü ', [0xff], ' x\r\nint a;\nint b;');
  const at = decodeFile(before).text.indexOf('x');
  expect(editFile(before, [{ start: at, end: at + 1, text: 'y' }])).toEqual(
    bytesOf('// äöüäöü ', [0xff], ' y\r\nint a;\nint b;'),
  );
});

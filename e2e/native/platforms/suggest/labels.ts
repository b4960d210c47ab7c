/**
 * Buffers whose count and direction their library's authors have stated, and the same declarations without those
 * statements. Every input has been through `gcc -E`, so it has no comments.
 */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';

export interface Label {
  function: string;
  /** Among the parameters, from 0. */
  buffer: number;
  count: number;
  direction: 'IN' | 'OUT' | 'INOUT';
}

export interface Library {
  name: string;
  /** The rules were written with it in view. */
  tuned: boolean;
  load(): { text: string; labels: Label[] };
}

function preprocessed(headers: string[], ...flags: string[]): string {
  const input = headers.map((name) => `#include <${name}>\n`).join('');
  return execFileSync('gcc', ['-E', '-P', ...flags, '-xc', '-'], { input, encoding: 'utf8', maxBuffer: 2 ** 26 });
}

const attribute = (tag: string, name: string) => new RegExp(`\\s${name}="([^"]*)"`).exec(tag)?.[1];

/** `\param[out] hash` gives the direction, and the comment on another parameter, "Size of the \p hash buffer", the count. */
function doxygenLabels(text: string): Label[] {
  return [...text.matchAll(/\/\*\*((?:(?!\*\/).)*)\*\/\s*\w+ (\w+)\(([^)]*)\);/gs)].flatMap(
    ([, comment, name, list]) => {
      const parameters = list.split(',').map((each) => each.trim());
      const indexOf = (parameter: string) => parameters.findIndex((each) => /\w+$/.exec(each)?.[0] === parameter);
      const entries = [
        ...comment.replace(/\s*\n \*\s*/g, ' ').matchAll(/\\param(?:\[([a-z, ]+)\])? +(\w+)(.*?)(?=\\param|\\ret|$)/g),
      ];
      return entries.flatMap(([, direction, buffer]): Label[] => {
        const size = new RegExp(`^ *(?:The )?(?:size|length) of (?:the )?\\\\[pc] ${buffer}\\b`, 'i');
        const count = entries.find((entry) => size.test(entry[3]))?.[2];
        if (!direction || !count || indexOf(buffer) < 0 || indexOf(count) < 0) return [];
        const flow = direction.replace(/\W/g, '').toUpperCase() as Label['direction'];
        return [{ function: name, buffer: indexOf(buffer), count: indexOf(count), direction: flow }];
      });
    },
  );
}

const ACCESS = /__attribute__ *\(\(__access__ *\(__(\w+)__, *(\d+)(?:, *(\d+))?\)\)\)/g;
const MODES = { read_only: 'IN', write_only: 'OUT', read_write: 'INOUT' } as const;

function accessLabels(text: string): Label[] {
  return text.split(';').flatMap((declaration) =>
    [...declaration.matchAll(ACCESS)].flatMap(([, mode, buffer, count]) => {
      const direction = MODES[mode as keyof typeof MODES];
      const name = /(\w+) *\(/.exec(declaration.slice(declaration.lastIndexOf('extern')))?.[1];
      return direction && count && name ? [{ function: name, buffer: +buffer - 1, count: +count - 1, direction }] : [];
    }),
  );
}

/** GObject introspection data, made from the `(out) (array length=n)` annotations of the library's comments. */
function introspectionLabels(xml: string): Label[] {
  return [...xml.matchAll(/<(function|method|constructor)(\s[^>]*)>(.*?)<\/\1>/gs)].flatMap(([, , head, body]) => {
    const first = body.includes('<instance-parameter') ? 1 : 0;
    return [...body.matchAll(/<parameter(\s[^>]*)>(.*?)<\/parameter>/gs)].flatMap(([, tag, inner], index) => {
      const length = attribute(/<array\s[^>]*>/.exec(inner)?.[0] ?? '', 'length');
      const direction = (attribute(tag, 'direction') ?? 'in').toUpperCase() as Label['direction'];
      const name = attribute(head, 'c:identifier');
      return length && name ? [{ function: name, buffer: first + index, count: first + +length, direction }] : [];
    });
  });
}

/** The registry's `len` gives the count. By its convention, what is not const is written. */
function registryLabels(xml: string): Label[] {
  return [...xml.matchAll(/<command[^>]*>\s*<proto>.*?<name>(\w+)<\/name><\/proto>(.*?)<\/command>/gs)].flatMap(
    ([, name, body]) => {
      const parameters = [...body.matchAll(/<param([^>]*)>(.*?)<name>(\w+)<\/name>/g)];
      return parameters.flatMap(([, tag, type], buffer): Label[] => {
        const count = parameters.findIndex((each) => each[3] === attribute(tag, 'len'));
        return count < 0 ? [] : [{ function: name, buffer, count, direction: type.startsWith('const') ? 'IN' : 'OUT' }];
      });
    },
  );
}

const read = (path: string) => readFileSync(path, 'utf8');

export const LIBRARIES: Library[] = [
  {
    name: 'mbed TLS psa/crypto.h',
    tuned: true,
    load: () => ({ text: preprocessed(['psa/crypto.h']), labels: doxygenLabels(read('/usr/include/psa/crypto.h')) }),
  },
  {
    name: 'glibc',
    tuned: true,
    load() {
      const headers =
        'unistd string strings stdio stdlib pwd grp shadow gshadow monetary regex pthread poll sys/random sys/xattr sys/uio sys/epoll';
      const text = preprocessed(
        headers.split(' ').map((name) => `${name}.h`),
        '-D_GNU_SOURCE',
      );
      return { text: text.replace(ACCESS, '').replace(/\[__restrict\s+\w+\]/g, '[]'), labels: accessLabels(text) };
    },
  },
  {
    name: 'HarfBuzz',
    tuned: false,
    load: () => ({
      text: preprocessed(['hb.h', 'hb-ot.h', 'hb-aat.h'], '-I/usr/include/harfbuzz'),
      labels: introspectionLabels(read('/usr/share/gir-1.0/HarfBuzz-0.0.gir')),
    }),
  },
  {
    name: 'Vulkan',
    tuned: false,
    load: () => ({
      text: preprocessed(['vulkan/vulkan_core.h']),
      labels: registryLabels(read('/usr/share/vulkan/registry/vk.xml')),
    }),
  },
];

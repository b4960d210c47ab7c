import { describe, expect, it } from 'vitest';
import { fixture, hostProgram, lines } from '../../support/fixtures';
import { bothWays, generate } from '../../support/im';
import { runPair, SANITIZED, WARNINGS } from '../../support/make';
import { runOk } from '../../support/run';

describe('calls through the IM', () => {
  const files = fixture('awkward');

  it.each(['gcc', 'clang'])('give what direct calls give, built with %s', async (CC) => {
    const { remote, direct } = await bothWays({ files }, ['awkward.c'], ['driver.c'], { CC });
    expect(remote).toBe(direct);
    expect(lines(remote)).toEqual(expect.arrayContaining(['receive 99 rrrrrr..', 'visit 111 11 -1', 'context 1 1 1']));
  });

  it('do so when all of it is compiled as C++', async () => {
    const CFLAGS = `-x c++ ${WARNINGS}`;
    const im = generate({ files });
    const variables = { CC: 'g++', CFLAGS };
    const printed = await runPair(
      await im.make('target', ['awkward.c'], variables),
      await im.make('host', ['driver.c'], variables),
    );
    expect(printed).toBe(await im.direct(['awkward.c', 'driver.c']));
  });

  it("bring a 64-bit host's contexts back from a 32-bit target", async () => {
    const im = generate({ files, options: { target: 'ppc32' } });
    const cross = { CC: 'powerpc-linux-gnu-gcc', CFLAGS: WARNINGS, LDFLAGS: '-static', BUILD: 'ppc' };
    const narrow = { CFLAGS: `${SANITIZED} -DNARROW_TARGET` };
    const printed = await runPair(
      ['qemu-ppc', await im.make('target', ['awkward.c'], cross)],
      await im.make('host', ['driver.c'], narrow),
    );
    expect(printed).toBe(await im.direct(['awkward.c', 'driver.c'], narrow));
  });

  it('keep attributes, alignment and addresses right where the ends lay data out differently', async () => {
    const im = generate({ files: fixture('layouts'), options: { target: 'ppc32' } });
    const cross = { CC: 'powerpc-linux-gnu-gcc', CFLAGS: WARNINGS, LDFLAGS: '-static', BUILD: 'ppc' };
    const printed = await runPair(
      ['qemu-ppc', await im.make('target', ['layouts.c'], cross)],
      await im.make('host', ['driver.c']),
    );
    expect(lines(printed)).toEqual([
      'shifted 654329',
      'line 3 3 0',
      'channels 10 12 1',
      'keyed 97 70000',
      'describe -1 kept',
      'describe 4 pump',
    ]);
    await runOk('clang++', `-x c++ ${WARNINGS} -fsyntax-only -DSR_STANDALONE -Iruntime host/strideIM.c`.split(' '), {
      cwd: im.directory,
    });
  });
});

describe('generated code', () => {
  const compile = (directory: string, compiler: string, ...more: string[]) =>
    runOk(
      'sh',
      ['-c', `${compiler} ${WARNINGS} -O2 -fsyntax-only -DSTRIDE_ENABLED -Iruntime -Iinclude ${more.join(' ')}`],
      { cwd: directory },
    );

  it.each(['gcc -std=c89 -pedantic', 'clang -std=c89 -pedantic', 'clang++ -x c++ -std=c++17 -pedantic'])(
    'and the runtime compile with %s',
    async (compiler) => {
      const header = `#pragma once
      typedef struct Node { struct Node *next; long value; unsigned flag : 1; } Node;
      typedef struct { int kind; union { float level; char *text; } as; } Reading;
      typedef struct { unsigned bytes; short body[1]; } Frame;
      int f(Node *list, Reading *reading, Frame *frame, void (*done)(int, void *), double *out);
      #ifdef _SCL
      #pragma scl_function(f, "DEFINITION")
      #pragma scl_ptr(Node.next, "IN", "PRIVATE")
      #pragma scl_union(Reading.as, kind)
      #pragma scl_string(Reading.as.text, 9)
      #pragma scl_struct_sized(Frame, bytes, 64)
      #pragma scl_ptr_flist(f.done, "f_done")
      #pragma scl_ptr(f.out, "OUT", "RETAINED")
      #endif\n`;
      const { directory } = generate({ files: { 'a.h': header }, im: { defaultMode: 'SPIT' } });
      expect(
        await compile(
          directory,
          compiler,
          '-DSR_STUB_THREAD=run strideIM.c host/strideIM.c runtime/*.c runtime/ports/main.c runtime/ports/posix/*.c',
        ),
      ).toBe('');
      expect(
        await compile(directory, compiler, '-DSR_BARE_METAL strideIM.c runtime/*.c runtime/ports/bare-metal/*.c'),
      ).toBe('');
    },
  );

  it("clashes with none of the user's names or macros", async () => {
    const header = `#pragma once
      typedef struct { int im_call, size, status; } im_value;
      typedef int count;
      int im_module(im_value *im_result, int srRun, int im2_call);
      int toString(count constructor, int toString, int, int __proto__);
      int measure(im_value value);
      #pragma scl_function(im_module)
      #pragma scl_function(toString)
      #pragma scl_function(measure)
      #define im_i 1
      #define im_result 2
      #define size 3
      #define measure(v) 0
      #define call ]
      #define next ]
      #define data ]\n`;
    const implementation = `#include "a.h"
      #undef size
      int im_module(im_value *v, int a, int b) { return v->im_call + v->status + a + b; }
      int toString(count a, int b, int c, int d) { return a + b + c + d; }
      int (measure)(im_value v) { return v.size; }`;
    const driver = `#include <stdio.h>\n#include "a.h"
      int main(void) { im_value v = {1, 2, 3}; printf("%d %d %d", im_module(&v, 10, 20), toString(1, 2, 3, 4), (measure)(v)); }`;
    const { remote } = await bothWays(
      { files: { 'a.h': header, 'a.c': implementation, 'main.c': driver } },
      ['a.c'],
      ['main.c'],
    );
    expect(remote).toBe('34 10 2');
  });

  it('comes with a warning for each function that would take the place of one that the runtime calls', () => {
    const header = `#pragma once
      int connect(int socket);
      int send(int socket);
      int reconnect(int socket);
      #pragma scl_function(connect)
      #pragma scl_function(send, "REFERENCE")
      #pragma scl_function(reconnect)\n`;
    const { diagnostics } = generate({ files: { 'a.h': header } });
    expect(diagnostics).toMatchObject([{ code: 'IM-5', message: expect.stringContaining("'connect'") }]);
  });

  it('does not compile where an array has another length than the database says', async () => {
    const header =
      '#pragma once\ntypedef struct { char pad[sizeof(long)]; } T;\nvoid f(T t);\n#pragma scl_function(f)\n';
    const { directory } = generate({ files: { 'a.h': header }, options: { target: 'x86' } });
    await expect(compile(directory, 'gcc', 'strideIM.c')).rejects.toThrow('SR_ASSERT_LENGTH');
  });
});

describe('a host with STANDALONE=1', () => {
  it("builds from a header that a PC's compiler cannot read", async () => {
    const im = generate({ files: fixture('vendor'), options: { target: 'cortex-m-gcc' } });
    await expect(im.make('host', [])).rejects.toThrow('vendor.h');
    const host = await im.make('host', ['driver.c'], { STANDALONE: '1' });
    // The target stands in for the board, so it has the vendor's keywords defined away.
    const target = await im.make('target', ['vendor.c'], { CPPFLAGS: '-DON_A_PC' });
    expect(lines(await runPair(target, host))).toEqual(['mask 0x28', 'send 268', 'state 1 of 3']);
  });

  it("takes the PC's standard types, whichever header gave the target its own", async () => {
    const files = {
      'a.h': `#pragma once
        #include <pthread.h>
        #include <sys/select.h>
        #include <stdio.h>
        #include <locale.h>
        ssize_t watch(size_t count, fd_set *set, struct timespec limit, _flags_t flags);
        #pragma scl_function(watch)\n`,
      'libc/locale.h': 'typedef unsigned short _flags_t;\n',
      'check.c': `#include <stdlib.h>
        #include "strideHost.h"
        _Static_assert(sizeof(size_t) == 8 && sizeof(fd_set) == 2 * sizeof(long), "");
        int main(void) { return 0; }`,
    };
    const im = generate({
      files,
      headers: ['a.h'],
      options: { target: 'cortex-m-gcc', includeDirectories: [{ path: 'libc', system: true }] },
    });
    expect(await runOk(await im.make('host', ['check.c'], { STANDALONE: '1' }))).toBe('');
  });

  it('keeps the scope and the width of a C++ enum', async () => {
    const header = `#pragma once
      enum class Pump : unsigned char { Off, On };
      enum class Fan { Off, Slow };
      void set(Pump pump, Fan fan);
      #pragma scl_function(set)\n`;
    const check = '#include "strideHost.h"\nstatic_assert(sizeof(Pump::On) == 1 && (int)Fan::Slow == 1, "");\n';
    const { directory } = generate({ files: { 'a.h': header, 'check.cpp': check }, options: { language: 'c++' } });
    const flags = `${WARNINGS} -fsyntax-only -DSR_STANDALONE -Iruntime -Ihost host/strideIM.cpp sources/check.cpp`;
    expect(await runOk('g++', flags.split(' '), { cwd: directory })).toBe('');
  });
});

describe('memory', () => {
  const header = `#pragma once
    int keep(char *text);
    char *give(int size);
    const char *name(int index);
    void start(unsigned char *buffer, int length);
    void tick(void);
    #pragma scl_function(keep)
    #pragma scl_ptr(keep.text, "IN", "POOL")
    #pragma scl_string(keep.text, 400)
    #pragma scl_function(give)
    #pragma scl_ptr(give(), "RETURN", "POOL")
    #pragma scl_string(give(), 400)
    #pragma scl_function(name)
    #pragma scl_string(name(), 8)
    #pragma scl_function(start)
    #pragma scl_ptr_sized(start.buffer, "INOUT", "RETAINED", 8, length)
    #pragma scl_function(tick)\n`;
  const implementation = `#include <string.h>
    #include "sr.h"
    #include "a.h"
    static char *kept;
    static unsigned char *dma;
    int keep(char *text) { int before = kept ? (int)strlen(kept) : 0; srPoolFree(kept); kept = text; return before; }
    char *give(int size) { char *text = srPoolAlloc(size + 1); if (text) { memset(text, 'g', size); text[size] = 0; } return text; }
    const char *name(int index) { return index ? "one" : "zero"; }
    void start(unsigned char *buffer, int length) { dma = buffer + length - 1; }
    void tick(void) { ++*dma; }`;
  const driver = hostProgram(
    'a.h',
    `int sum = 0;
     for (int i = 0; i < 200; i++) { char *got = give(100); sum += (int)strlen(got) + keep(pooled(100)); srPoolFree(got); }
     printf("sum %d\\n", sum);
     keep(pooled(399));
     printf("still %d\\n", keep(pooled(3)));
     const char *first = name(0);
     srPoolFree(give(20));
     printf("%s", first);
     printf(" %s\\n", name(1));
     unsigned char buffer[3] = {1, 2, 3}, other[3];
     start(buffer, 3);
     tick();
     name(0);
     tick();
     printf("before %d\\n", buffer[2]);
     printf("fetch %d %d\\n", srFetch(buffer), srFetch(other) == srERR_NOT_RETAINED);
     printf("after %d %d\\n", buffer[0], buffer[2]);`,
    "static char *pooled(int size) { char *text = srPoolAlloc(size + 1); memset(text, 'k', size); text[size] = 0; return text; }",
  );

  it('is freed for POOL, lasts for RETURN, and can be fetched for RETAINED', async () => {
    const im = generate({ files: { 'a.h': header, 'a.c': implementation, 'main.c': driver } });
    const pool = { CPPFLAGS: '-DSR_POOL_SIZE=480' };
    const printed = await runPair(await im.make('target', ['a.c'], pool), await im.make('host', ['main.c'], pool));
    expect(lines(printed)).toEqual([
      'sum 39900',
      'keep: the pool is exhausted: raise SR_POOL_SIZE',
      'still 100',
      'zero one',
      'before 3',
      'fetch 0 1',
      'after 1 5',
    ]);
  });
});

describe('a callback that is kept', () => {
  it('is called later, from another thread, and may call the target', async () => {
    const header = `#pragma once
      void alarm_set(void (*ring)(void *), void *context);
      int twice(int value);
      #pragma scl_function(alarm_set)
      #pragma scl_ptr_flist(alarm_set.ring, "alarm_ring")
      #pragma scl_function(twice)\n`;
    const implementation = `#include <pthread.h>
      #include <unistd.h>
      #include "a.h"
      static void (*kept)(void *);
      static void *later(void *context) { usleep(100000); kept(context); return 0; }
      void alarm_set(void (*ring)(void *), void *context) { pthread_t t; kept = ring; pthread_create(&t, 0, later, context); pthread_detach(t); }
      int twice(int value) { return 2 * value; }`;
    const driver = hostProgram(
      'a.h',
      'int value = 21; sem_init(&rung, 0, 0); alarm_set(ring, &value); sem_wait(&rung); printf("%d", value);',
      '#include <semaphore.h>\nstatic sem_t rung;\nstatic void ring(void *value) { *(int *)value = twice(*(int *)value); sem_post(&rung); }',
    );
    const im = generate({ files: { 'a.h': header, 'a.c': implementation, 'main.c': driver } });
    expect(await runPair(await im.make('target', ['a.c']), await im.make('host', ['main.c']))).toBe('42');
  });
});

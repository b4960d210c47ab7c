/** What `scl suggest` prints for real libraries is built and run, and must behave as the library does when linked. */
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { make, runPair, SANITIZED } from '../../support/make';
import { runOk, scl, scratch, writeFiles } from '../../support/run';

const OPTIONS = ['--target=x86-64', '--sys_include=/usr/include', '--sys_include=/usr/include/x86_64-linux-gnu'];

interface Trial {
  /** Under /usr/include, each with the functions to take if not all. */
  headers: Record<string, string | undefined>;
  /** A suggested pragma, and the one to put in its place. */
  corrections: [string, string][];
  libraries: string;
  program: string;
}

async function bothWays({ headers, corrections, libraries, program }: Trial) {
  const directory = scratch({ 'program.c': program });
  const companions: Record<string, string> = {};
  for (const [header, only] of Object.entries(headers)) {
    const result = await scl(['suggest', ...OPTIONS, ...(only ? [`--only=${only}`] : []), `/usr/include/${header}`]);
    expect(result).toMatchObject({ status: 0, stderr: '' });
    companions[header.replace(/\W/g, '_').replace(/_h$/, '_scl.h')] = corrections.reduce((text, [wrong, right]) => {
      expect(text).toContain(wrong);
      return text.replace(wrong, right);
    }, result.stdout);
  }
  writeFiles(directory, companions);
  const built = await scl(['build', ...OPTIONS, ...Object.keys(companions), '--output=im'], { cwd: directory });
  expect(built.status, built.stderr).toBe(0);

  const im = join(directory, 'im');
  const target = await make(im, 'target', { LDLIBS: libraries });
  const host = await make(im, 'host', { SOURCES: '../program.c' });
  await runOk('gcc', [...SANITIZED.split(' '), 'program.c', libraries, '-o', 'direct'], { cwd: directory });
  const direct = await runOk(join(directory, 'direct'));
  expect(await runPair(target, host)).toBe(direct);
  return direct;
}

it("zlib's one-shot functions need no correction", async () => {
  const printed = await bothWays({
    headers: { 'zlib.h': undefined },
    corrections: [],
    libraries: '-lz',
    program: String.raw`
#include <stdio.h>
#include <string.h>
#include <zlib.h>
int main(void)
{
    static Bytef text[6000], packed[7000], back[6000];
    uLongf packedLength = compressBound(sizeof text), backLength = sizeof back, little = 10;
    uLong used;
    unsigned i;
    for (i = 0; i < sizeof text; i++) text[i] = (Bytef)(i * i % 23);
    printf("%s %s\n", zlibVersion(), zError(Z_BUF_ERROR));
    printf("%d ", compress(packed, &packedLength, text, sizeof text));
    printf("%lu %lx\n", packedLength, crc32(0, packed, (uInt)packedLength));
    printf("%d ", uncompress(back, &backLength, packed, packedLength));
    printf("%lu same=%d\n", backLength, !memcmp(text, back, sizeof text));
    printf("short=%d\n", uncompress(back, &little, packed, packedLength));
    packedLength = sizeof packed;
    printf("%d ", compress2(packed, &packedLength, text, sizeof text, 1));
    used = packedLength + 5;
    backLength = sizeof back;
    printf("%d ", uncompress2(back, &backLength, packed, &used));
    printf("%d %lx %lx\n", used == packedLength, adler32(1, text, sizeof text), adler32(0, Z_NULL, 0));
    return 0;
}`,
  });
  expect(printed).toContain('6000 same=1\nshort=-5');
});

it("mbed TLS's SHA-256 and base64 need no correction", async () => {
  const printed = await bothWays({
    headers: { 'mbedtls/sha256.h': undefined, 'mbedtls/base64.h': undefined },
    corrections: [],
    libraries: '-lmbedcrypto',
    program: String.raw`
#include <stdio.h>
#include <string.h>
#include <mbedtls/base64.h>
#include <mbedtls/sha256.h>
static void show(const unsigned char *bytes, size_t count)
{
    while (count--) printf("%02x", *bytes++);
    puts("");
}
int main(void)
{
    mbedtls_sha256_context first, second;
    unsigned char digest[32], text[64], back[48];
    size_t length = 0;
    mbedtls_sha256_ret((const unsigned char *)"abc", 3, digest, 0);
    show(digest, 32);
    mbedtls_sha256_init(&first);
    mbedtls_sha256_init(&second);
    mbedtls_sha256_starts_ret(&first, 0);
    mbedtls_sha256_update_ret(&first, (const unsigned char *)"a", 1);
    mbedtls_sha256_clone(&second, &first);
    mbedtls_sha256_update_ret(&second, (const unsigned char *)"bc", 2);
    mbedtls_sha256_finish_ret(&second, digest);
    mbedtls_sha256_free(&first);
    mbedtls_sha256_free(&second);
    show(digest, 32);
    printf("%d ", mbedtls_base64_encode(NULL, 0, &length, digest, 32));
    printf("%zu\n", length);
    memset(text, '?', sizeof text);
    mbedtls_base64_encode(text, sizeof text, &length, digest, 32);
    printf("%zu %s\n", length, (char *)text);
    mbedtls_base64_decode(back, sizeof back, &length, text, length);
    show(back, length);
    printf("%d\n", mbedtls_base64_decode(back, sizeof back, &length, (const unsigned char *)"!!", 2));
    return 0;
}`,
  });
  expect(printed.match(/ba7816bf8f01cfea414140de5dae2223/g)).toHaveLength(3);
});

it("SQLite's open, exec and close need one correction", async () => {
  const printed = await bothWays({
    headers: { 'sqlite3.h': 'sqlite3_open,sqlite3_exec,sqlite3_errmsg,sqlite3_free,sqlite3_close' },
    // The program frees the message with sqlite3_free, which needs the target's address and not a copy of the text.
    corrections: [['scl_string(*sqlite3_exec.errmsg, 4096)', 'scl_ptr_opaque(*sqlite3_exec.errmsg)']],
    libraries: '-lsqlite3',
    program: String.raw`
#include <stdio.h>
#include <sqlite3.h>
static int row(void *rows, int count, char **values, char **names)
{
    int i;
    ++*(int *)rows;
    for (i = 0; i < count; i++) printf("%s=%s ", names[i], values[i] ? values[i] : "NULL");
    puts("");
    return 0;
}
int main(void)
{
    sqlite3 *db;
    char *message;
    int rows = 0;
    printf("%d\n", sqlite3_open(":memory:", &db));
    printf("%d\n", sqlite3_exec(db, "CREATE TABLE t(a, b); INSERT INTO t VALUES (1, 'one'), (2, NULL)", NULL, NULL, NULL));
    printf("%d ", sqlite3_exec(db, "SELECT a, b FROM t", row, &rows, &message));
    printf("%d rows %d\n", rows, message == NULL);
    printf("%d ", sqlite3_exec(db, "SELECT c FROM t", row, &rows, &message));
    printf("%d %s\n", message != NULL, sqlite3_errmsg(db));
    sqlite3_free(message);
    printf("%d\n", sqlite3_close(db));
    return 0;
}`,
  });
  expect(printed).toContain('a=1 b=one \na=2 b=NULL \n0 2 rows 1\n1 1 no such column: c\n');
});

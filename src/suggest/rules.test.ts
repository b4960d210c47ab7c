/** Declarations that no library has, and what they should give. These labels are model-labelled. */
import { describe, expect, it } from 'vitest';
import { sketch } from './testing/sketch';

const CASES: Record<string, [string, string][]> = {
  counts: [
    [
      'void bus_receive(uint8_t *filter, uint8_t *length, uint8_t *data);',
      '?filter ptr(length, INOUT) sized(data, INOUT, 255, length)',
    ],
    [
      'void seal(uint8_t *sig, int kind, const uint8_t *sigctx, int sigctx_len);',
      '?sig sized(sigctx, IN, 1024, sigctx_len)',
    ],
    ['void f(const uint8_t *data, size_t len);', 'sized(data, IN, 1024, len)'],
    ['void f(int n, const float *weights);', 'sized(weights, IN, 256, n)'],
    ['int bus_read(uint8_t *buf, uint8_t n);', 'sized(buf, INOUT, 255, n)'],
    ['int bus_write(uint8_t *buf, uint16_t size, int timeout);', 'sized(buf, INOUT, 1024, size)'],
    [
      'int f(size_t key_len, size_t iv_len, const void *iv, const void *key);',
      'sized(iv, IN, 1024, iv_len) sized(key, IN, 1024, key_len)',
    ],
    ['int f(uint8_t *out, size_t *out_len);', 'ptr(out_len, INOUT) sized(out, INOUT, 1024, out_len)'],
    ['int f(uint8_t *out, size_t room, size_t *written);', 'sized(out, INOUT, 1024, room) ptr(written, INOUT)'],
    ['int f(const uint8_t *tx, uint8_t *rx, size_t n);', 'sized(tx, IN, 1024, n) sized(rx, INOUT, 1024, n)'],
    [
      'void f(int count, const int *keys, const float *weights);',
      'sized(keys, IN, 256, count) sized(weights, IN, 256, count)',
    ],
    ['size_t log_read(void *buf, size_t len);', 'sized(buf, INOUT, 1024, len)'],
    ['/** @return The number of bytes read. */ int f_read(char *buf, int len);', 'sized(buf, OUT, 1024, len, return)'],
    ['int bus_read(void *buf, int len);', 'sized(buf, INOUT, 1024, len)'],
    [
      'void f(const uint32_t *words, size_t size_bytes);',
      'cast(words, const unsigned char *) sized(words, IN, 1024, size_bytes)',
    ],
    ['int f(uint8_t **data, size_t *len);', '?data ptr(len, INOUT)'],
    ['const uint8_t *f(size_t *len);', 'ptr(len, INOUT) sized(f(), RETURN, 1024, len)'],
    ['int f(int argc, char **argv);', 'sized(argv, INOUT, 32, argc) string(argv[], 256) ptr(argv[], IN)'],
    [
      'int squeeze(const char *src, char *dst, int packed_size, int room);',
      'sized(src, IN, 1024, packed_size) sized(dst, INOUT, 1024, room)',
    ],
    [
      'int squeeze(uint8_t *dest, const uint8_t *source, int input_size, int max_output_size);',
      'sized(dest, INOUT, 1024, max_output_size) sized(source, IN, 1024, input_size)',
    ],
    ['void get_ids(int max_count, int *count, uint32_t *ids);', 'sized(ids, INOUT, 256, max_count) ptr(count, INOUT)'],
    ['int f(uint8_t *out, size_t out_size, size_t *in_used);', 'sized(out, INOUT, 1024, out_size) ptr(in_used, INOUT)'],
    [
      'void f(const uint8_t *data, size_t len, uint8_t *out, size_t *out_len);',
      'sized(data, IN, 1024, len) ptr(out_len, INOUT) sized(out, INOUT, 1024, out_len)',
    ],
    ['int image_from_memory(uint8_t *data, size_t len);', 'sized(data, INOUT, 1024, len)'],
    ['int menu_new(int n, const char *names[]);', 'sized(names, INOUT, 32, n) string(names[], 256) ptr(names[], IN)'],
    ['void spi_transfer(uint8_t *buf, int len);', 'sized(buf, INOUT, 1024, len)'],
    ['typedef struct { const uint8_t *data; size_t len; } Blob; void f(Blob b);', 'sized(Blob.data, IN, 256, len)'],
  ],
  'weak evidence': [
    ['typedef struct { const void *extension; int block_size; } Card; void f(const Card *c);', '?Card.extension'],
    ['void grid_load(int n_rows, int n_cols, const float *data);', '?data'],
    [
      '/** @param out Of length a_len+b_len-1. */ void fold(const int *a, int a_len, const int *b, int b_len, int *out);',
      'sized(a, IN, 256, a_len) sized(b, IN, 256, b_len) ?out',
    ],
    ['/** @param src The complex input. */ void power(const float *src, int n);', '?src'],
    ['void filter_prepare(float *state, int block_size);', '?state'],
    ['void mac_begin(int counter_size, uint8_t *iv);', '?iv'],
    ['int roll(uint32_t max, uint32_t *random_num);', 'ptr(random_num, INOUT)'],
    ['size_t measure(const char *str, size_t max_len);', 'string(str, 256)'],
    ['typedef enum { BLANK, USED } Verdict; int nvm_check(uint32_t num_bytes, Verdict *result);', 'ptr(result, INOUT)'],
    [
      'typedef enum { A, B } Sort; int radio_get(Sort *pkt_type, int8_t *rx_level);',
      'ptr(rx_level, INOUT) ptr(pkt_type, INOUT)',
    ],
    ['void f(const uint8_t *in, size_t in_len, uint8_t *out);', 'sized(in, IN, 1024, in_len) ?out'],
    ['void hex_encode(char *dst, const char *src, size_t n);', '?dst sized(src, IN, 1024, n)'],
    ['void f(const uint8_t *key, unsigned key_bits);', '?key'],
    ['int disk_read(uint8_t *buf, uint32_t sector, unsigned count);', '?buf'],
    ['size_t f(void *ptr, size_t size, size_t nmemb);', '?ptr'],
    ['int bus_receive(uint8_t *rsp);', '?rsp'],
    ['int squeeze(const char *source, char *dest, int input_size);', 'sized(source, IN, 1024, input_size) ?dest'],
    ['/** @param idle The number of seconds to wait. */ void f(int idle, const char *peer);', 'string(peer, 256)'],
    ['void get_mac(uint8_t *mac);', '?mac'],
    ['void get_name(char *name);', '?name'],
    ['struct addr { int a; }; int f(int fd, const struct addr *to, size_t len);', '?to'],
    ['void f(const uint8_t *buf, size_t offset, size_t len);', '?buf'],
    ['int f(const char *path, long size);', 'string(path, 256)'],
    ['void *pool_realloc(void *p, size_t size);', 'opaque(p)'],
    ['void f(const uint8_t *data, int port_num);', '?data'],
  ],
  annotations: [
    ['void f(int a, int b, _Out_writes_(a) int *p);', 'sized(p, OUT, 256, a)'],
    ['int f(_Out_writes_bytes_to_(a, *b) void *p, int a, _Out_ int *b);', 'ptr(b, OUT) sized(p, OUT, 1024, a, b)'],
    ['int f(_Out_writes_to_(a, return) short *p, int a);', 'sized(p, OUT, 512, a, return)'],
    ['void f(_In_reads_(6) const uint8_t *p, int len);', 'sized(p, IN, 6)'],
    ['void f(_Inout_ int *p, int count);', 'ptr(p, INOUT)'],
    ['void f(_In_z_ unsigned char *p);', 'string(p, 256)'],
    ['void f(int a, int len, char *p) __attribute__((access(read_write, 3, 1)));', 'sized(p, INOUT, 1024, a)'],
    ['void f(int a, int len, const int p[a]);', 'sized(p, IN, 256, a)'],
    ['void f(uint8_t out[16], int len);', 'sized(out, INOUT, 16)'],
    [
      'struct s { int len, a; int v[] __attribute__((counted_by(a))); }; void f(const struct s *p);',
      'conform(struct s, a, 64)',
    ],
  ],
  comments: [
    [
      '/*! \\page api_f f\n @param[out] items Found.\n @param[out] n_items How many are available. */ int f(int *items, int *n_items);',
      'ptr(n_items, OUT) sized(items, OUT, 256, n_items)',
    ],
    [
      '/** @param[out] p Where.\n@param a Size of @p p in bytes.\n@param len Else. */ void f(char *p, int len, int a);',
      'sized(p, INOUT, 1024, a)',
    ],
    ['/** @param[in,out] p A 12-byte record. */ void f(uint8_t *p);', 'sized(p, INOUT, 12)'],
    ['/** @param p Either 16 or 32 bytes. */ void f(const uint8_t *p);', '?p'],
    ['/**\n * f:\n * @p: (out): the place\n * @n: its length\n */ void f(short *p, int n);', 'sized(p, INOUT, 512, n)'],
    [
      '/** @param p Must remain valid until it is sent. */ void f(const void *p, size_t n);',
      'sized(p, IN, SHARED, 1048576, n)',
    ],
    ['void uart_receive_dma(uint8_t *p, size_t n);', 'sized(p, INOUT, SHARED, 1048576, n)'],
  ],
  'strings and results': [
    ['const char *f(const char *name);', 'string(name, 256) string(f(), 256)'],
    ['void get_label(char *text, size_t size);', 'sized(text, INOUT, 1024, size)'],
    ['int f(char **error);', '?error'],
    ['int imu_get_rate(int *x, float *y);', 'ptr(y, INOUT) ptr(x, INOUT)'],
    ['int f(int *x);', 'ptr(x, INOUT)'],
    ['int imu_read_reg(uint8_t reg, uint8_t *value);', 'ptr(value, INOUT)'],
  ],
  handles: [
    ['typedef void Nvm; int nvm_write(Nvm *unit, uint32_t from, uint32_t num_bytes);', 'opaque(unit)'],
    ['typedef void Bus; int bus_stop(Bus *b, uint32_t *remaining_bytes);', 'opaque(b) ptr(remaining_bytes, INOUT)'],
    ['typedef void MYvoid; void f(const MYvoid *p, size_t len);', 'sized(p, IN, 1024, len)'],
    ['int nvm_erase(void *dev, uint32_t size);', 'opaque(dev)'],
    ['typedef struct Port Port; int f(Port **port);', 'opaque(Port *) ptr(port, INOUT)'],
    [
      'typedef struct { int fd; } Port; Port *port_open(void); void port_close(Port *p);',
      'ptr(Port *, INOUT, SHARED) ptr(p, INOUT, RELEASED)',
    ],
    [
      'typedef struct { volatile int dr; } Regs;\n#define A ((Regs *)0x400)\nextern Regs spare; void f(Regs *r);',
      'opaque(Regs *) object(spare) object(A)',
    ],
    ['typedef struct { int sum; char *note; } crc_ctx; int crc_get(crc_ctx *c);', 'ptr(c, INOUT) ?crc_ctx.note'],
    [
      'typedef struct { int *at; int keys[4]; } key_ctx; void f(key_ctx *c);',
      'ptr(key_ctx *, INOUT, SHARED) ?key_ctx.at',
    ],
    ['typedef struct node { struct node *next; } node; void f(const node *n);', '?node.next'],
  ],
  'memory that stays on the target': [
    [
      'typedef struct Q Q; void q_init(Q *q, uint8_t *storage_buf, size_t size);',
      'opaque(Q *) sized(storage_buf, INOUT, SHARED, 1048576, size)',
    ],
    [
      'void bus_send(const uint8_t *data, size_t len, void (*on_done)(void));',
      'sized(data, IN, SHARED, 1048576, len) flist(on_done, bus_send_on_done_callback)',
    ],
    [
      'typedef struct job { struct job *next; } job; void q_add(int q, job *j); void q_remove(job *j);',
      'ptr(job *, INOUT, SHARED) opaque(job.next)',
    ],
    [
      'struct link { struct link *to; }; typedef struct { struct link l; } hook; void hook_attach(hook *h); void hook_detach(hook *h);',
      'ptr(hook *, INOUT, SHARED) ?hook.l.to',
    ],
    [
      'typedef struct { char *at; } bus_inst; extern bus_inst bus0; void f(bus_inst *bus);',
      'opaque(bus_inst *) object(bus0)',
    ],
    ['void fifo_read(const volatile void *port, uint8_t *dst, int n);', 'opaque(port) sized(dst, INOUT, 1024, n)'],
    ['void heap_add(uint8_t *start_address, size_t size);', 'opaque(start_address)'],
    ['typedef struct { int a; } Block; int job_create(Block *job_buffer);', '?job_buffer'],
    ['void uart_rx_buffer_set(uint8_t *data, size_t n);', 'sized(data, INOUT, SHARED, 1048576, n)'],
  ],
  callbacks: [
    ['void (*f(int n))(int);', 'opaque(f())'],
    [
      'void f(void (*cb)(void *user, const uint8_t *data, size_t len), void *user, size_t stack_size);',
      'flist(cb, f_cb) opaque(f_cb.user) sized(f_cb.data, IN, 1024, len) opaque(user)',
    ],
    ['void f(void (*log)(const char *, ...));', 'opaque(log)'],
    ['typedef void (*End)(int);\n#define NONE ((End)-1)\nvoid f(End end);', '?end'],
  ],
  unions: [
    [
      'typedef struct { enum { PING, PINGED, DIAL } op; union { int ping; char dial; } u; } V; void f(V v);',
      'union(V.u, op) union_activate(V.u, ping, PING) union_activate(V.u, dial, DIAL)',
    ],
    [
      'typedef enum { EV_NONE, EV_KEY_UP, EV_KEY_DOWN, EV_MOVE } Kind; typedef struct { Kind kind; union { int move; char key; } u; } Ev; void f(Ev e);',
      'union(Ev.u, kind) union_activate(Ev.u, key, EV_KEY_UP, EV_KEY_DOWN) union_activate(Ev.u, move, EV_MOVE)',
    ],
    [
      'typedef struct { enum { V_INT, V_FLOAT } type; union { float f; int i; }; } V; void f(V v);',
      'union(V, type) union_activate(V, i, V_INT) union_activate(V, f, V_FLOAT)',
    ],
    ['typedef struct { int kind; union { int a; float b; } u; } V; void f(V v);', '?V.u'],
    ['typedef union { struct { char lo, hi; } b; short word; } R; void f(R r);', 'union(r, 1)'],
  ],
  tails: [
    ['typedef struct { short count; int stops[1]; } Route; void f(const Route *r);', 'conform(Route, count, 64)'],
    [
      'typedef struct { int total_size; char body[]; } Msg; void f(const Msg *m);',
      'struct_sized(Msg, total_size, 1024)',
    ],
    ['typedef struct { int id; char body[]; } Msg; void f(const Msg *m);', '?Msg.body'],
  ],
  'what could lose data': [
    [
      'int sink(const uint8_t *in_buf, size_t size, size_t *input_size);',
      'sized(in_buf, IN, 1024, size) ptr(input_size, INOUT)',
    ],
    ['uint8_t calculate_sum(void *data, size_t len);', 'sized(data, INOUT, 1024, len)'],
    ['int parse(const uint8_t *data, size_t *consumed_len);', '?data ptr(consumed_len, INOUT)'],
    ['size_t text_encode(const uint8_t *in, uint8_t *out, size_t len);', '?in ?out'],
    ['int find(const char *name, int len, int *found);', 'sized(name, IN, 1024, len) ptr(found, INOUT)'],
    ['typedef struct { int x; } Part; void draw(int count, const Part *part);', '?part'],
    ['char *make_label(int n);', '?make_label()'],
    ['unsigned walk(void *scratch);', '?scratch'],
    ['#include <stdio.h>\nint load(FILE *file);', '?FILE *'],
    ['typedef struct { const char *name; } Info; int get_info(Info *info);', '?info string(Info.name, 256)'],
    ['typedef struct { int *total; } Job; void run(const Job *job);', 'ptr(Job.total, INOUT)'],
    [
      'typedef struct { const char *src; size_t src_len; char *dst; size_t dst_len; } Pipe; int pump(Pipe *p);',
      'ptr(Pipe *, INOUT, SHARED) sized(Pipe.src, IN, TRACKED, 1048576, src_len) sized(Pipe.dst, INOUT, TRACKED, 1048576, dst_len)',
    ],
    [
      'typedef struct { struct Inner *inner; } Mill; int mill_start(Mill *m); typedef struct { Mill mill; } Farm; void work(Farm *f);',
      'ptr(Mill *, INOUT, SHARED) ptr(Farm *, INOUT, SHARED) opaque(struct Inner *)',
    ],
    ['void set_hooks(void *(*get)(size_t size));', '?get'],
    [
      'typedef struct Pool { int (*take)(struct Pool *); } Pool; void drain(Pool *p);',
      'ptr(Pool *, INOUT, SHARED) flist(Pool.take, Pool_take_callback)',
    ],
    [
      'typedef struct { struct Inner *inner; } Mill; int mill_start(Mill *m);',
      'ptr(Mill *, INOUT, SHARED) opaque(struct Inner *)',
    ],
    [
      'typedef struct { int n; } Bag; Bag *bag_new(void); void bag_free(Bag *b);\n#define bag_size(b) ((b)->n)',
      'ptr(Bag *, INOUT, SHARED) ptr(b, INOUT, RELEASED)',
    ],
    [
      'typedef struct { int (*poll)(void); } bus_ctx; int bus_run(bus_ctx *c);',
      'ptr(c, INOUT) flist(bus_ctx.poll, bus_ctx_poll_callback)',
    ],
    ['/** It returns at once. */ void send(const uint8_t *data, size_t len);', 'sized(data, IN, SHARED, 1048576, len)'],
    [
      '/** @param[out] buf Room. @return The number of bytes read. */ int get(uint8_t *buf, int len);',
      'sized(buf, OUT, 1024, len, return)',
    ],
  ],
  'values and maximums': [
    [
      '#define FAN_MODE_OFF 0\n#define FAN_MODE_IDLE 0\n#define FAN_MODE_ON 1\nvoid fan_set(int mode);',
      'names(mode, FAN_MODE_OFF, FAN_MODE_IDLE, FAN_MODE_ON)',
    ],
    [
      '#define RADIO_MAX_PAYLOAD 2000\nvoid radio_send(const void *data, int len);',
      'sized(data, IN, RADIO_MAX_PAYLOAD, len)',
    ],
    [
      '#define LINK_MAX 20\n/** @param len At most LINK_MAX. */ void f(const void *data, int len);',
      'sized(data, IN, LINK_MAX, len)',
    ],
    [
      '#define UART_PARITY_ODD 1\n#define UART_PARITY_EVEN 2\n#define SPI_PARITY_X 3\nvoid uart_set(int parity);',
      'names(parity, UART_PARITY_ODD, UART_PARITY_EVEN)',
    ],
    ['typedef enum { SLOW, FAST } fan_speed_t; void fan_set(uint8_t speed);', 'names(speed, fan_speed_t)'],
    ['enum fan_speed { SLOW, FAST };\n/** @param speed At least this, in Hz */ void fan_set(int speed);', ''],
    ['#define IO_MODE_R 1\n#define IO_MODE_W 2\n#define IO_MODE_X 4\nvoid io_open(int mode);', ''],
    ['#define RADIO_MAX_PAYLOAD 64\nvoid radio_send(const void *data, int len);', 'sized(data, IN, 1024, len)'],
    ['#define NET_MAX_NAME_LEN 31\n#define NET_MAX_PEERS 4\nvoid net_join(const char *name);', 'string(name, 256)'],
  ],
};

describe.each(Object.entries(CASES))('%s', (_, cases) => {
  it.each(cases)('%s', (declarations, expected) => expect(sketch(declarations)).toBe(expected));
});

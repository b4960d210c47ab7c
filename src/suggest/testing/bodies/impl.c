#include "api.h"
#include <stdlib.h>
#include <string.h>

Uart console, ports[3];
Timer watchdog;
static const char *remembered;
static Timer *armed;

unsigned get_sum(void *data, size_t len)
{
    const uint8_t *at = data;
    unsigned sum = 0;
    while (len--) sum += *at++;
    return sum;
}

void write_zeros(uint8_t *data, size_t len) { memset(data, 0, len); }

int read_some(uint8_t *data, size_t len)
{
    if (len < 2) return -1;
    data[0] = data[1] = 7;
    return 2;
}

void flip(uint8_t *out, size_t len)
{
    for (size_t i = 0; i < len; i++) out[i] ^= 0xFF;
}

int maybe_get(int *out)
{
    if (!remembered) return -1;
    *out = 1;
    return 0;
}

void point_get(Point *point) { point->x = point->y = 1; }

void point_set_x(Point *point, int x) { point->x = x; }

int point_sum(Point *point, int n)
{
    int sum = 0;
    for (int i = 0; i < n; i++) sum += point[i].x + point[i].y;
    return sum;
}

void fill_tile(uint8_t *tile) { memset(tile, 1, 12); }

unsigned pick(const uint8_t *table, uint8_t index) { return table[index]; }

void whole_blocks(uint8_t *data, size_t length)
{
    for (size_t i = 0; i < length; i += 8)
        for (int k = 0; k < 8; k++) data[i + k]++;
}

void terminate(char *text, size_t len) { text[len] = 0; }

void clear_grid(uint8_t *cells, size_t len, size_t rows) { memset(cells, 0, len * rows); }

int scale_words(const uint32_t *words, int bytes)
{
    int sum = 0;
    for (int i = 0; i < bytes / 4; i++) sum += words[i];
    return sum;
}

int scale_through(const uint32_t *words, int bytes) { return scale_words(words, bytes); }

int mask_count(const uint8_t *mask, unsigned bits)
{
    int sum = 0;
    for (unsigned i = 0; i < (bits + 7) / 8; i++) sum += mask[i];
    return sum;
}

void plane_clear(uint16_t *cells, const Point *extent) { memset(cells, 0, extent->x * extent->y * sizeof *cells); }

int range_sum(const int *begin, const int *end)
{
    int sum = 0;
    while (begin < end) sum += *begin++;
    return sum;
}

int range_product(const short *begin, const short *end)
{
    int product = 1;
    for (const short *at = begin; at != end; ++at) product *= *at;
    return product;
}

int range_spaces(const char *first, const char *last)
{
    int count = 0;
    for (; first != last; first++) count += *first == ' ';
    return count;
}

static volatile unsigned bus;

void bus_send(const uint8_t *data, size_t size, int wide)
{
    if (wide)
        for (size_t i = 0; i < size; i++) bus = ((const uint16_t *)data)[i];
    else
        for (size_t i = 0; i < size; i++) bus = data[i];
}

void bus_relay(const uint8_t *data, size_t size, int wide) { bus_send(data, size, wide); }

void bus_write(const uint8_t *data, size_t size, int wide)
{
    size_t bytes = wide ? 2 * size : size;
    for (size_t i = 0; i < bytes; i++) bus = data[i];
}

int words_total(const char *const *words)
{
    int total = 0;
    for (; *words; words++) total += strlen(*words);
    return total;
}

int pairs_total(const char *const *pairs)
{
    int total = 0;
    for (int i = 0; pairs[i] != NULL; i += 2) total += pairs[i + 1] ? strlen(pairs[i + 1]) : 0;
    return total;
}

int codes_total(const int *codes)
{
    int total = 0;
    while (*codes) total += *codes++;
    return total;
}

void label_get(const char **text, size_t *length)
{
    *text = "label";
    *length = strlen(*text);
}

void label_peek(const char **text, size_t *length)
{
    static const char letters[2] = {'a', 'b'};
    *text = letters;
    *length = sizeof letters;
}

unsigned second_count(const uint8_t *data, size_t len, size_t take)
{
    unsigned sum = (unsigned)len;
    for (size_t i = 0; i < take; i++) sum += data[i];
    return sum;
}

size_t shout(char *message) { return strlen(message); }

void take_name(char *name, size_t *len)
{
    strcpy(name, remembered);
    *len = strlen(name);
}

void ignore(const uint8_t *key) { (void)key; }

void tray_attach(Tray *tray, uint8_t *cells, size_t size)
{
    tray->cells = cells;
    tray->used = size;
}

void remember(const char *name) { remembered = name; }

void release(char *text) { free(text); }

void uart_send(Uart *uart, const uint8_t *data, size_t len)
{
    uart->next = data;
    uart->busy = (int)len;
}

void timer_arm(Timer *timer)
{
    timer->next = armed;
    armed = timer;
}

void send_dma(const uint8_t *data, size_t len)
{
    for (size_t i = 0; i < len; i++) console.busy = data[i];
}

char *duplicate(const char *text) { return strcpy(malloc(strlen(text) + 1), text); }

const char *skip_spaces(const char *text)
{
    while (*text == ' ') text++;
    return text;
}

char *version(void) { return "1.0"; }

long parse_number(const char *text, char **end) { return strtol(text, end, 10); }

Point *leftmost(Point *a, Point *b) { return a->x < b->x ? a : b; }

Report *report_make(void) { return calloc(1, sizeof(Report)); }

void report_free(Report *report) { free(report); }

void job_run(const Job *job) { memcpy(job->copy, job->data, job->amount); }

void cursor_home(Cursor *cursor) { cursor->at = cursor->room; }

static int is_odd(int number) { return number & 1; }

int store_open(store_ctx *store)
{
    store->heap = malloc(8);
    store->check = is_odd;
    return store->heap != NULL;
}

int store_use(store_ctx *store) { return store->notify(store->check(store->heap[0])); }

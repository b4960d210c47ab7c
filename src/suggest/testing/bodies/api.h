typedef struct { int x, y; } Point;
typedef struct { uint8_t *cells; size_t used; } Tray;
typedef struct { const uint8_t *data; size_t amount; uint8_t *copy; } Job;
typedef struct { char *at; char room[8]; } Cursor;
typedef struct { char *heap; int (*check)(int); int (*notify)(int); } store_ctx;
typedef struct { volatile int busy; const uint8_t *next; } Uart;
typedef struct Timer { struct Timer *next; } Timer;
typedef struct { int total; } Report;

unsigned get_sum(void *data, size_t len);
void write_zeros(uint8_t *data, size_t len);
int read_some(uint8_t *data, size_t len);
void flip(uint8_t *out, size_t len);
int maybe_get(int *out);
void point_get(Point *point);
void point_set_x(Point *point, int x);
int point_sum(Point *point, int n);
void fill_tile(uint8_t *tile);
unsigned pick(const uint8_t *table, uint8_t index);
void whole_blocks(uint8_t *data, size_t length);
void terminate(char *text, size_t len);
void clear_grid(uint8_t *cells, size_t len, size_t rows);
unsigned second_count(const uint8_t *data, size_t len, size_t take);
size_t shout(char *message);
void take_name(char *name, size_t *len);
void ignore(const uint8_t *key);

void tray_attach(Tray *tray, uint8_t *cells, size_t size);
void remember(const char *name);
void release(char *text);
void uart_send(Uart *uart, const uint8_t *data, size_t len);
void timer_arm(Timer *timer);
void send_dma(const uint8_t *data, size_t len);

char *duplicate(const char *text);
const char *skip_spaces(const char *text);
char *version(void);
long parse_number(const char *text, char **end);
Point *leftmost(Point *a, Point *b);
Report *report_make(void);
void report_free(Report *report);

void job_run(const Job *job);
void cursor_home(Cursor *cursor);
int store_open(store_ctx *store);
int store_use(store_ctx *store);

int defined_nowhere(void);

/* Calls every function of the solved samples and prints the results. It can be linked to the target or to proxies. */
#include <stddef.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "BrewClasses.h"
#include "Casting.h"
#include "FunctionCallbacks.h"
#include "Functions.h"
#include "Ioctl.h"
#include "Live.h"
#include "Pointers.h"
#include "SizedStructs.h"
#include "Strings.h"
#include "Unions.h"
#include "Values.h"
#include "VariantMessage.h"

#define SHOW(expression) printf("%s = %lld\n", #expression, (long long)(expression))
#define SHOW_REAL(expression) printf("%s = %g\n", #expression, (double)(expression))
#define SHOW_TEXT(expression) printf("%s = %s\n", #expression, (expression))

/* The methods' proxies; methods.c stands in for them when there is no IM. */
int Lamp_dim(Lamp *self, int percent);
void Lamp_set_label(Lamp *self, const char *text);
const char *Lamp_label(Lamp *self);

static void functions(void)
{
    point_t from = {-10, 4}, to = {30, 32000};
    point_t middle = f_midpoint(from, to);
    SHOW(f_add(2, -5));
    SHOW_REAL(f_scale(1.5e100, 0.25f));
    SHOW(middle.x);
    SHOW(middle.y);
    SHOW(f_accumulate(5000000000LL));
    SHOW(f_accumulate(-1));
    SHOW(f_sclwiz_capture_ex(99, 0, 10));
}

static void casts_and_values(void)
{
    int type = TYPE_FLOAT;
    SHOW(f_cast_int(TYPE_SHORT));
    SHOW(f_sclwiz_cast_ex(&type));
    f_cast_ptr(&type);
    SHOW(type);
    SHOW(f_sclwiz_cast_ex(&type));
    SHOW(f_sclwiz_cast_ex(NULL));
    SHOW(f_values_list(BAUD_9600));
    SHOW(f_values_enum(PARITY_ODD));
    SHOW(f_sclwiz_values_ex(HDR_13));
}

static void add_step(int step, void *context)
{
    *(int *)context = f_add(*(int *)context, step);
}

static int triple(int value)
{
    return 3 * value;
}

static void callbacks(void)
{
    unary_fn candidates[] = {f_candidate_1, f_candidate_2, f_candidate_3, f_candidate_4, f_candidate_5};
    int total = 100;
    int i;
    for (i = 0; i < 5; i++) {
        SHOW(candidates[i](9));
        SHOW(f_sclwiz_funcptr_ex_2(candidates[i], 12));
    }
    f_count_steps(5, add_step, &total);
    SHOW(total);
    SHOW(f_apply_twice(f_candidate_2, 5));
    SHOW(f_apply_twice(NULL, 5));
    SHOW(f_sclwiz_funcptr_ex_1(triple, 7));
}

static void pointers(void)
{
    int low = 1, high = 2;
    range_t range = {&low, &high};
    short samples[] = {100, -300, 32767};
    char buffer[9] = "........";
    channel_handle channel = f_channel_open(1);
    const int *squares = f_squares(MAX_SAMPLES);
    SHOW(squares[MAX_SAMPLES - 1]);
    f_range_get(range);
    f_range_widen(range, 5);
    SHOW(low);
    SHOW(high);
    SHOW(f_range_width(range));
    SHOW(f_channel_open(1) == channel);
    SHOW(f_channel_open(7) == NULL);
    SHOW(f_channel_opened(channel));
    SHOW(f_channel_id(channel));
    SHOW(f_channel_id(NULL));
    SHOW(f_samples_sum(samples, 3));
    SHOW(f_read(buffer, 8));
    SHOW_TEXT(buffer);
    SHOW(f_sclwiz_sizedptr_ex("a1\0002c33", 6));
}

static void strings(void)
{
    unsigned short wide[] = {0x47, 0x72, 0xFC, 0xD83D, 0xDE00, 0};
    person_t person = {"Fifteen letters", 36};
    char text[] = "quiet, please";
    SHOW(f_wide_length(wide));
    SHOW_TEXT(f_greet(person));
    f_shout(text);
    SHOW_TEXT(text);
    SHOW(f_sclwiz_string_ex("one two  three"));
}

static void unions(void)
{
    int whole = -7;
    char letter = 'A';
    float real = 2.5f;
    number_t number;
    reading_t reading;
    pointer_union_t u;
    number.real = 9.0;
    SHOW_REAL(f_union_fixed(number));
    SHOW_REAL(f_union_default(NUMBER_REAL, number));
    number.whole = 42;
    SHOW_REAL(f_union_default(NUMBER_WHOLE, number));
    reading.unit = UNIT_TICKS;
    reading.as.count = -21;
    SHOW(f_union_mapped(reading).as.count);
    reading.unit = UNIT_VOLTS;
    reading.as.volts = 1.65f;
    SHOW_REAL(f_union_mapped(reading).as.volts);
    u.m_intptr = &whole;
    SHOW_REAL(f_sclwiz_union_ex(UNION_DISC_INTPTR, u));
    u.m_charptr = &letter;
    SHOW_REAL(f_sclwiz_union_ex(UNION_DISC_CHARPTR, u));
    u.m_floatptr = &real;
    SHOW_REAL(f_sclwiz_union_ex(UNION_DISC_FLOATPTR, u));
    SHOW_REAL(f_sclwiz_union_ex(0, u));
}

/* No byte more than it needs, so that a sanitizer sees any access past the end. */
static void *with_body(size_t offset, const void *body, size_t size)
{
    char *memory = (char *)calloc(1, offset + size);
    memcpy(memory + offset, body, size);
    return memory;
}

static void sized_structs(void)
{
    int stops[] = {5, 20, -3, 8};
    route_t *route = (route_t *)with_body(offsetof(route_t, stops), stops, sizeof stops);
    frame_t *frame = (frame_t *)with_body(offsetof(frame_t, body), "a longer body", 13);
    route->used = 4;
    SHOW(f_route_length(route));
    f_route_reverse(route);
    memcpy(stops, (char *)route + offsetof(route_t, stops), sizeof stops);
    printf("stops = %d %d %d %d\n", stops[0], stops[1], stops[2], stops[3]);
    frame->bytes = offsetof(frame_t, body) + 13;
    SHOW(f_frame_checksum(frame));
    free(route);
    free(frame);
}

static void brew_classes(void)
{
    Lamp *lamp = NULL;
    SHOW(f_lamp_open(0, &lamp));
    SHOW(Lamp_dim(lamp, 40));
    SHOW(Lamp_dim(lamp, 0));
    SHOW_TEXT(Lamp_label(lamp));
    Lamp_set_label(lamp, "garden");
    SHOW_TEXT(Lamp_label(lamp));
}

static void show_status(void)
{
    status_t status;
    SHOW(f_io_control(GETSTATUS, NULL, &status, NULL));
    printf("status = %d %d %d\n", status.connected, status.sent, status.acknowledged);
}

static void show_inbox(void)
{
    sendmsg_params_t received;
    unsigned int actual = 99;
    SHOW(f_io_control(READMSG, NULL, &received, &actual));
    printf("received = %s, %s, %u\n", received.number, received.text, actual);
}

static void io_control(void)
{
    dial_params_t dial = {"555-0100"};
    register_params_t change = {2, 77};
    sendmsg_params_t message = {"555-0199", "hello"};
    int previous = -1;
    SHOW(f_io_control(DIAL, &dial, NULL, NULL));
    SHOW(f_io_control(REGISTER, &change, NULL, NULL));
    SHOW(f_io_control(REGISTER, &change, &previous, NULL));
    SHOW(previous);
    SHOW(f_io_control(SENDMSG, &message, NULL, NULL));
    show_inbox();
    show_status();
    SHOW(f_io_control(HANGUP, NULL, NULL, NULL));
    SHOW(f_io_control(DIAL, NULL, NULL, NULL));
    show_status();
}

static int send_variant(int id, const void *body, int size)
{
    varmsg_t *message = (varmsg_t *)with_body(offsetof(varmsg_t, body), body, (size_t)size);
    int result;
    message->msg_id = id;
    message->body_len = size;
    result = f_send_variant_msg(message);
    free(message);
    return result;
}

static void variant_messages(void)
{
    dial_params_t dial = {"555-0123"};
    register_params_t change = {9, 1};
    sendmsg_params_t message = {"555-0142", "a variant"};
    sendmsgack_params_t acknowledgement = {31};
    SHOW(send_variant(DIAL, &dial, f_get_dial_params_size()));
    SHOW(send_variant(REGISTER, &change, f_get_register_params_size()));
    SHOW(send_variant(SENDMSG, &message, f_get_sendmsg_params_size()));
    SHOW(send_variant(SENDMSGACK, &acknowledgement, f_get_sendmsgack_params_size()));
    show_inbox();
    show_status();
}

static void thermostat(void)
{
    static short readings[2];
    SHOW(f_logger_start(&default_logger, NULL, 0));
    SHOW(f_logger_start(f_logger_open(3), readings, 2));
    f_poll(2);
    SHOW(f_regulate(1));
    SHOW(f_regulate(3));
    SHOW(f_confirm("sure?"));
}

int main(void)
{
    functions();
    casts_and_values();
    callbacks();
    pointers();
    strings();
    unions();
    sized_structs();
    brew_classes();
    io_control();
    variant_messages();
    thermostat();
    return 0;
}

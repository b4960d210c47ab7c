/* printf for logs and notes. Bare metal has its own, since the library's needs a heap. */
#if !defined(_GNU_SOURCE) && !defined(__APPLE__) && !defined(_WIN32)
#define _GNU_SOURCE
#endif

#include "srtext.h"

#if SR_HOSTED

#include <stdio.h>

void srAppendList(srText *text, const char *format, va_list arguments)
{
    srSize room = sizeof text->bytes - text->length;
    int wanted = vsnprintf(text->bytes + text->length, room, format, arguments);

    if (wanted > 0) text->length += SR_LEAST((srSize)wanted, room - 1);
    text->bytes[text->length] = 0;
}

#else

typedef struct {
    int left, zeros, width, precision, longs;
    char sign;
} Style;

static void add(srText *text, char character, int times)
{
    while (times-- > 0 && text->length < sizeof text->bytes - 1) text->bytes[text->length++] = character;
}

static void addPadded(srText *text, const Style *style, const char *from, int length)
{
    int padding = style->width - length - (style->sign != 0), i;

    if (!style->left && !style->zeros) add(text, ' ', padding);
    if (style->sign) add(text, style->sign, 1);
    if (!style->left && style->zeros) add(text, '0', padding);
    for (i = 0; i < length; i++) add(text, from[i], 1);
    if (style->left) add(text, ' ', padding);
}

/* Writes backwards from `end`, and gives the start. */
static char *digits(char *end, srUInt value, unsigned base, int least, int upper)
{
    for (; value || least > 0; value /= base, least--) *--end = (upper ? "0123456789ABCDEF" : "0123456789abcdef")[value % base];
    return end;
}

/* Every floating conversion is shown as %f, with an exponent if it is too large for that. */
static char *fraction(char *end, double value, int precision)
{
    srUInt scale = 1, whole, part;
    int exponent = 0, i;

    if (value - value != 0) {
        srCopy(end - 3, value == value ? "inf" : "nan", 3);
        return end - 3;
    }
    if (value >= 1e18) {
        for (; value >= 10; exponent++) value /= 10;
        end = digits(end, (srUInt)exponent, 10, 1, 0);
        *--end = 'e';
    }
    for (i = 0; i < precision; i++) scale *= 10;
    value += 0.5 / (double)scale;
    whole = (srUInt)value;
    part = (srUInt)((value - (double)whole) * (double)scale);
    end = digits(end, part, 10, precision, 0);
    if (precision) *--end = '.';
    return digits(end, whole, 10, 1, 0);
}

static const char *readNumber(const char *at, int *number)
{
    for (*number = 0; *at >= '0' && *at <= '9'; at++) *number = *number * 10 + *at - '0';
    return at;
}

void srAppendList(srText *text, const char *at, va_list arguments)
{
    for (; *at; at++) {
        Style style = {0, 0, 0, -1, 0, 0};
        char buffer[48], *end = buffer + sizeof buffer, *start = end;
        if (*at != '%' || *++at == '%') {
            add(text, *at, 1);
            continue;
        }
        for (; *at == '-' || *at == '0' || *at == '+' || *at == ' ' || *at == '#'; at++) {
            style.left |= *at == '-';
            style.zeros |= *at == '0';
            if (*at == '+' || *at == ' ') style.sign = *at;
        }
        if (*at == '*') style.width = va_arg(arguments, int), at++;
        else at = readNumber(at, &style.width);
        if (at[0] == '.' && at[1] == '*') style.precision = va_arg(arguments, int), at += 2;
        else if (*at == '.') at = readNumber(at + 1, &style.precision);
        for (; *at == 'l' || *at == 'h' || *at == 'z' || *at == 't' || *at == 'j' || *at == 'L'; at++) {
            style.longs += *at == 'j' ? 2 : *at == 'l' || *at == 'L' || (*at != 'h' && sizeof(size_t) > sizeof(int));
        }

        if (*at == 's') {
            const char *string = va_arg(arguments, const char *);
            int length = 0;
            if (!string) string = "(null)";
            while (length != style.precision && string[length]) length++;
            addPadded(text, &style, string, length);
            continue;
        }
        if (*at == 'c') {
            *--start = (char)va_arg(arguments, int);
        } else if (*at == 'p') {
            start = digits(end, (srAddress)va_arg(arguments, void *), 16, 1, 0) - 2;
            srCopy(start, "0x", 2);
        } else if (*at == 'd' || *at == 'i') {
            srInt n = style.longs > 1 ? va_arg(arguments, srInt) : style.longs ? va_arg(arguments, long) : va_arg(arguments, int);
            if (n < 0) style.sign = '-';
            start = digits(end, n < 0 ? 0 - (srUInt)n : (srUInt)n, 10, SR_MOST(1, SR_LEAST(style.precision, 22)), 0);
        } else if (*at == 'u' || *at == 'o' || *at == 'x' || *at == 'X') {
            srUInt n = style.longs > 1 ? va_arg(arguments, srUInt) : style.longs ? va_arg(arguments, srU32) : va_arg(arguments, unsigned);
            start = digits(end, n, *at == 'u' ? 10 : *at == 'o' ? 8 : 16, SR_MOST(1, SR_LEAST(style.precision, 22)), *at == 'X');
        } else if ((*at | 32) >= 'e' && (*at | 32) <= 'g') {
            double n = at[-1] == 'L' ? (double)va_arg(arguments, long double) : va_arg(arguments, double);
            if (n < 0) style.sign = '-';
            start = fraction(end, n < 0 ? -n : n, style.precision < 0 ? 6 : SR_LEAST(style.precision, 15));
        } else {
            break;
        }
        addPadded(text, &style, start, (int)(end - start));
    }
    text->bytes[text->length] = 0;
}

#endif

void srAppend(srText *text, const char *format, ...)
{
    va_list arguments;

    va_start(arguments, format);
    srAppendList(text, format, arguments);
    va_end(arguments);
}

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "api.h"

static char *cache;

void lib_free(void *memory) { free(memory); }
char *made(void) { return strdup("a"); }
void made_into(char **text) { *text = made(); }
char *cached(void) { return cache = made(); }
char *past_head(void) { return (char *)calloc(16, 1) + 8; }
char *past_head_again(void) { return past_head(); }
char *made_or_literal(int which) { return which ? made() : "b"; }

static void say_list(const char *words, va_list list) { vfprintf(stderr, words, list); }

void say(const char *words, ...)
{
    va_list list;
    va_start(list, words);
    say_list(words, list);
    va_end(list);
}

int log_packed(const char *format, ...) { return format[0] == 'i'; }

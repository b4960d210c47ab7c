void lib_free(void *memory);
char *made(void);
void made_into(char **text);
char *cached(void);
char *past_head(void);
char *past_head_again(void);
char *made_or_literal(int which);
void say(const char *words, ...);
int log_packed(const char *format, ...);

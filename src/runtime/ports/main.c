/* The main() of `make target`, for POSIX and Windows. A main() in your own sources takes its place. */
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "palcfg.h"
#include "sr.h"
#include "srcompiler.h"

/* The build names the IM's entry point. */
#ifdef __cplusplus
extern "C"
#endif
void SR_STUB_THREAD(void);

static const char usage[] = "usage: %s [--port N] [--device TCP:address:port | SERIAL:path:baud[,dtr=off][,rts=off]]\n"
                            "Listens on " PAL_TCP_ADDRESS " unless --device says otherwise. Port 0 picks one.\n"
                            "Whoever reaches a target can call its stubs.\n";

/* A host that goes away in the middle of a callback should not take the target with it. */
static void report(const char *function, srStatus status, const char *cause)
{
    (void)status;
    palLog(palLOG_LEVEL_ERROR, "%s: %s", function, cause);
}

/* A second signal ends a target whose function never returns. */
static void stop(int number)
{
    signal(number, SIG_DFL);
    srStop();
}

/* The value of `--name V` or `--name=V` at argv[*at]. */
static const char *option(const char *name, int argc, char **argv, int *at)
{
    size_t length = strlen(name);

    if (strncmp(argv[*at], name, length) != 0) return 0;
    if (argv[*at][length] == '=') return argv[*at] + length + 1;
    return !argv[*at][length] && *at + 1 < argc ? argv[++*at] : 0;
}

static int serve(int argc, char **argv)
{
    char tcp[sizeof "TCP:" PAL_TCP_ADDRESS + 24];
    const char *device = tcp, *value;
    int at;

    sprintf(tcp, "TCP:%s:%d", PAL_TCP_ADDRESS, PAL_DEFAULT_TCP_PORT);
    for (at = 1; at < argc; at++) {
        if ((value = option("--port", argc, argv, &at)) != 0) {
            sprintf(tcp, "TCP:%s:%.16s", PAL_TCP_ADDRESS, value);
        } else if ((value = option("--device", argc, argv, &at)) != 0) {
            device = value;
        } else {
            int asked = strcmp(argv[at], "--help") == 0;
            fprintf(asked ? stdout : stderr, usage, argv[0]);
            return asked ? 0 : 2;
        }
    }
    srInit();
    srSetErrorHandler(report);
    signal(SIGINT, stop);
    signal(SIGTERM, stop);
    if (!palOSInit() || !palListen(device)) return EXIT_FAILURE;
    palSpawn(srThread);
    SR_STUB_THREAD();
    srUninit();
    palUninit();
    return 0;
}

#ifdef SR_AS_WINMAIN

/* Windows has no weak definitions, but MinGW starts here when there is no main(). */
#include <windows.h>

int WINAPI WinMain(HINSTANCE instance, HINSTANCE previous, LPSTR commandLine, int show)
{
    (void)instance, (void)previous, (void)commandLine, (void)show;
    return serve(__argc, __argv);
}

#else

SR_WEAK int main(int argc, char **argv)
{
    return serve(argc, argv);
}

#endif

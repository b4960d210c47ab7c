/* The POSIX port: TCP and serial lines. A target serves one connection at a time. */
#if !defined(_GNU_SOURCE) && !defined(__APPLE__)
#define _GNU_SOURCE
#endif

#include <errno.h>
#include <fcntl.h>
#include <netdb.h>
#include <netinet/in.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <stdio.h>
#include <sys/socket.h>
#include <sys/time.h>
#include <unistd.h>

#include "../palbacklog.h"
#include "palserial.h"

#ifndef MSG_NOSIGNAL
#define MSG_NOSIGNAL 0
#endif

/* Changed under PAL_LOCK_WRITE, and only by the thread that reads or while none does. */
typedef struct {
    int descriptor, isSerial;
    unsigned receiveTimeout;
    int dropping;            /* a serial line has no shutdown() */
    pthread_mutex_t reading; /* held while the line is read. The thread that writes only ever tries it */
} Line;

static Line SR_EACH(line);
static int listener = -1;
static palDevice targetSerial; /* opened again if its cable is pulled */

static void prepareLines(void)
{
    unsigned device;

    for (device = 0; device <= SR_DEVICES; device++) {
        lineOfDevice[device].descriptor = -1;
        pthread_mutex_init(&lineOfDevice[device].reading, 0);
    }
}

/* The line of the device in force. */
static Line *here(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;

    pthread_once(&once, prepareLines);
    return &SR_HERE(line);
}

static void setOption(int socket, int level, int name, int value)
{
    setsockopt(socket, level, name, &value, sizeof value);
}

static void setTimeout(int socket, int name, unsigned milliseconds)
{
    struct timeval span;

    span.tv_sec = (time_t)(milliseconds / 1000);
    span.tv_usec = (int)(milliseconds % 1000) * 1000;
    setsockopt(socket, SOL_SOCKET, name, &span, sizeof span);
}

/* `serial` is NULL for a socket. */
static void useLine(int descriptor, const palDevice *serial)
{
    Line *line = here();

    palLock(PAL_LOCK_WRITE);
    if (line->descriptor >= 0) close(line->descriptor);
    line->descriptor = descriptor;
    line->isSerial = serial != 0;
    srSetLineRate(serial ? serial->number : 0, serial ? palBitsPerByte(serial) : 0);
    palClearBacklog();
    line->receiveTimeout = 0;
    palUnlock(PAL_LOCK_WRITE);
}

static void useSocket(int socket)
{
    fcntl(socket, F_SETFD, FD_CLOEXEC);
    fcntl(socket, F_SETFL, fcntl(socket, F_GETFL) & ~O_NONBLOCK);
    /* macOS blocks in send() whatever its flags say. */
    setTimeout(socket, SO_SNDTIMEO, SR_SLICE_MS);
    setOption(socket, IPPROTO_TCP, TCP_NODELAY, 1);
    /* Without these, a host whose cable was pulled would keep the target for hours. */
    setOption(socket, SOL_SOCKET, SO_KEEPALIVE, 1);
#if defined(TCP_KEEPIDLE)
    setOption(socket, IPPROTO_TCP, TCP_KEEPIDLE, 2);
#elif defined(TCP_KEEPALIVE) /* its name on macOS */
    setOption(socket, IPPROTO_TCP, TCP_KEEPALIVE, 2);
#endif
#if defined(TCP_KEEPINTVL) && defined(TCP_KEEPCNT)
    setOption(socket, IPPROTO_TCP, TCP_KEEPINTVL, 1);
    setOption(socket, IPPROTO_TCP, TCP_KEEPCNT, 3);
#endif
#ifdef SO_NOSIGPIPE
    setOption(socket, SOL_SOCKET, SO_NOSIGPIPE, 1);
#endif
    useLine(socket, 0);
}

static int ready(int descriptor, short events, unsigned timeout_ms)
{
    struct pollfd watched;

    watched.fd = descriptor;
    watched.events = events;
    return poll(&watched, 1, (int)timeout_ms) > 0;
}

/* This and openTcp() give NULL, or why they failed. */
static const char *openSerial(const palDevice *device)
{
    int port;
    const char *problem = openPort(device, &port);

    if (!problem) useLine(port, device);
    return problem;
}

static int connectTo(int socket, const struct addrinfo *address, unsigned timeout_ms)
{
    int error = ETIMEDOUT;
    socklen_t size = sizeof error;

    if (connect(socket, address->ai_addr, address->ai_addrlen) == 0) return 0;
    if (errno != EINPROGRESS) return errno;
    if (ready(socket, POLLOUT, timeout_ms)) getsockopt(socket, SOL_SOCKET, SO_ERROR, &error, &size);
    return error;
}

static int listenOn(int socket, const struct addrinfo *address)
{
    setOption(socket, SOL_SOCKET, SO_REUSEADDR, 1);
    return bind(socket, address->ai_addr, address->ai_addrlen) == 0 && listen(socket, 8) == 0 ? 0 : errno;
}

/* With no time-out it listens. */
static const char *openTcp(const palDevice *device, unsigned timeout_ms, int *opened)
{
    struct addrinfo hints, *found, *address;
    char port[24];
    int error;

    memset(&hints, 0, sizeof hints);
    hints.ai_socktype = SOCK_STREAM;
    sprintf(port, "%lu", device->number);
    error = getaddrinfo(device->place, port, &hints, &found);
    if (error) return gai_strerror(error);
    for (address = found; address; address = address->ai_next) {
        *opened = socket(address->ai_family, SOCK_STREAM, 0);
        if (*opened < 0) {
            error = errno;
            continue;
        }
        fcntl(*opened, F_SETFD, FD_CLOEXEC);
        fcntl(*opened, F_SETFL, O_NONBLOCK);
        error = timeout_ms ? connectTo(*opened, address, timeout_ms) : listenOn(*opened, address);
        if (!error) break;
        close(*opened);
    }
    freeaddrinfo(found);
    return error ? strerror(error) : 0;
}

/* It is the port's, so that a program whose port has only one line does not link. */
srStatus srUseDevice(const char *name)
{
    palDevice device;

    return srChooseDevice(name, name && palParseDevice(name, &device));
}

int palConnect(unsigned timeout_ms, char *why, unsigned size)
{
    const char *name = palHostDevice(), *problem;
    palDevice device;
    int socket = -1;

    if (!palParseDevice(name, &device)) problem = PAL_DEVICE_FORMS;
    else if (device.protocol == PAL_PROT_SERIAL) problem = openSerial(&device);
    else if ((problem = openTcp(&device, timeout_ms, &socket)) == 0) useSocket(socket);
    if (problem) snprintf(why, size, "%s: %s", name, problem);
    return !problem;
}

void palDisconnect(void)
{
    Line *line = here();

    palLock(PAL_LOCK_WRITE);
    if (line->descriptor >= 0 && line->isSerial) SR_STORE(line->dropping, 1);
    else if (line->descriptor >= 0) shutdown(line->descriptor, SHUT_RDWR);
    palUnlock(PAL_LOCK_WRITE);
}

static palBOOL listenAt(const palDevice *device)
{
    const char *problem;
    int socket = -1;

    if (device->protocol == PAL_PROT_SERIAL) {
        if ((problem = openSerial(device)) == 0) printf("listening on %s\n", device->place);
        targetSerial = *device;
    } else if ((problem = openTcp(device, 0, &socket)) == 0) {
        struct sockaddr_storage address;
        socklen_t size = sizeof address;
        char port[16] = "";
        getsockname(socket, (struct sockaddr *)&address, &size);
        getnameinfo((struct sockaddr *)&address, size, 0, 0, port, sizeof port, NI_NUMERICSERV);
        listener = socket;
        printf("listening on %s:%s\n", device->place, port);
    }
    if (problem) palLog(palLOG_LEVEL_ERROR, "cannot listen on %s:%lu: %s", device->place, device->number, problem);
    fflush(stdout);
    return !problem;
}

palBOOL palIOInit(pal_prot_t protocol, const pal_io_config_t *config)
{
    palDevice device;

    palDeviceOf(protocol, config, &device);
    if (protocol == PAL_PROT_SERIAL) sprintf(device.place, "/dev/ttyS%u", config->u.serial.ComPort - 1);
    return listenAt(&device);
}

static void *awaitStop(void *unused)
{
    while (!srStopping()) palSleep(SR_SLICE_MS);
    return unused;
}

palBOOL palInit(pthread_t **io_thread)
{
    static pthread_t thread;
    const char *setting = getenv("STRIDE_LISTEN");
    pal_io_config_t config;

    config.u.tcp.Port = PAL_DEFAULT_TCP_PORT;
    if (!(setting && *setting ? palListen(setting) : palIOInit(PAL_PROT_TCP, &config))) return palFALSE;
    if (!io_thread) return palTRUE;
    srInit();
    *io_thread = &thread;
    return pthread_create(&thread, 0, awaitStop, 0) == 0;
}

static void closeLine(void)
{
    useLine(-1, 0);
}

palBOOL palUninit(void)
{
    srOnEachDevice(closeLine);
    if (listener >= 0) close(listener);
    listener = -1;
    targetSerial.place[0] = 0;
    return palTRUE;
}

static void awaitLine(unsigned timeout_ms)
{
    if (listener >= 0) {
        int socket = ready(listener, POLLIN, timeout_ms) ? accept(listener, 0, 0) : -1;
        if (socket >= 0) useSocket(socket);
    } else if (!targetSerial.place[0] || openSerial(&targetSerial)) {
        palSleep(timeout_ms);
    }
}

static int readLine(void *buffer, unsigned size, unsigned timeout_ms)
{
    Line *line = here();
    ssize_t count;

    if (line->descriptor < 0) {
        awaitLine(timeout_ms);
        return 0;
    }
    if (SR_LOAD(line->dropping)) {
        SR_STORE(line->dropping, 0);
        count = 0;
    } else if (backlog.end) {
        return palTakeBacklog(buffer, size);
    } else if (line->isSerial) {
        if (!ready(line->descriptor, POLLIN, timeout_ms)) return 0;
        count = read(line->descriptor, buffer, size);
    } else {
        /* The socket keeps its time-out, so a read is one system call. */
        if (timeout_ms && timeout_ms != line->receiveTimeout)
            setTimeout(line->descriptor, SO_RCVTIMEO, line->receiveTimeout = timeout_ms);
        count = recv(line->descriptor, buffer, size, timeout_ms ? 0 : MSG_DONTWAIT);
    }
    if (count > 0) return (int)count;
    if (count < 0 && (errno == EAGAIN || errno == EINTR)) return 0;
    closeLine();
    return -1;
}

int palRead(void *buffer, unsigned size, unsigned timeout_ms)
{
    Line *line = here();
    int count;

    pthread_mutex_lock(&line->reading);
    count = readLine(buffer, size, timeout_ms);
    pthread_mutex_unlock(&line->reading);
    return count;
}

/* Whether it took any bytes. */
static int readAhead(void)
{
    Line *line = here();
    unsigned char *room;
    ssize_t count = 0;

    if (pthread_mutex_trylock(&line->reading) != 0) return 0;
    if (ready(line->descriptor, POLLIN, 0) && (room = palBacklogRoom()) != 0) count = read(line->descriptor, room, PAL_BACKLOG_STEP);
    if (count > 0) backlog.end += (size_t)count;
    pthread_mutex_unlock(&line->reading);
    return count > 0;
}

int palWrite(const void *buffer, unsigned size)
{
    Line *line = here();
    unsigned long since = 0, limit = 0;

    if (line->descriptor < 0) return -1;
    do {
        ssize_t count = line->isSerial ? write(line->descriptor, buffer, size)
                                       : send(line->descriptor, buffer, size, MSG_NOSIGNAL | MSG_DONTWAIT);
        if (count > 0) return (int)count;
        if (count < 0 && errno != EAGAIN && errno != EINTR) break;
        if (!limit) {
            /* A driver takes more only when most of what it holds has left. */
            limit = SR_TIMEOUT_MS + srSendingTime();
            since = palMillis();
        }
        if (!readAhead()) ready(line->descriptor, POLLOUT, 5);
    } while (palMillis() - since < limit);
    /* The thread that reads notices, and closes it. */
    if (!line->isSerial) shutdown(line->descriptor, SHUT_RDWR);
    return -1;
}

/* The Windows port: TCP and serial lines. A target serves one connection at a time. Link with ws2_32. */
#include <stdio.h>
#include <winsock2.h>
#include <ws2tcpip.h>
/* It needs those above. */
#include <mstcpip.h>

#include "../palbacklog.h"
#include "../paldevice.h"

#ifndef TCP_KEEPCNT
#define TCP_KEEPCNT 16
#endif

/* The most that is written before what has come meanwhile is read. A driver's queue holds several times this. */
#define SERIAL_PIECE 512u
#define SERIAL_QUEUE 16384

/* Changed under PAL_LOCK_WRITE, and only by the thread that reads or while none does. */
typedef struct {
    SOCKET connection;
    HANDLE serial;
    volatile LONG dropping;
    DWORD byteMilliseconds;
    SRWLOCK reading; /* held while the line is read. The thread that writes only ever tries it */
} Line;

static Line SR_EACH(line);
static SOCKET listener = INVALID_SOCKET;
static palDevice targetSerial; /* opened again if its cable is pulled */

static BOOL CALLBACK prepareLines(PINIT_ONCE once, PVOID parameter, PVOID *context)
{
    unsigned device;

    (void)once, (void)parameter, (void)context;
    for (device = 0; device <= SR_DEVICES; device++) {
        lineOfDevice[device].connection = INVALID_SOCKET;
        lineOfDevice[device].serial = INVALID_HANDLE_VALUE;
    }
    return TRUE;
}

/* The line of the device in force. */
static Line *here(void)
{
    static INIT_ONCE once = INIT_ONCE_STATIC_INIT;

    InitOnceExecuteOnce(&once, prepareLines, 0, 0);
    return &SR_HERE(line);
}

/* Without this, a host whose cable was pulled would keep the target for hours. */
static void keepAlive(SOCKET socket)
{
    struct tcp_keepalive times = {1, 2000, 1000};
    DWORD probes = 3, returned;

    WSAIoctl(socket, SIO_KEEPALIVE_VALS, &times, sizeof times, 0, 0, &returned, 0, 0);
    /* Before Windows 10 version 1703 this fails, and there are ten. */
    setsockopt(socket, IPPROTO_TCP, TCP_KEEPCNT, (const char *)&probes, sizeof probes);
}

/* `device` is that of a serial port, or NULL. */
static void useLine(SOCKET socket, HANDLE port, const palDevice *device)
{
    Line *line = here();
    BOOL on = TRUE;
    u_long nonBlocking = 1;

    if (socket != INVALID_SOCKET) {
        ioctlsocket(socket, (long)FIONBIO, &nonBlocking);
        setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, (const char *)&on, sizeof on);
        keepAlive(socket);
    }
    palLock(PAL_LOCK_WRITE);
    if (line->connection != INVALID_SOCKET) closesocket(line->connection);
    if (line->serial != INVALID_HANDLE_VALUE) CloseHandle(line->serial);
    line->connection = socket;
    line->serial = port;
    srSetLineRate(device ? device->number : 0, device ? palBitsPerByte(device) : 0);
    palClearBacklog();
    InterlockedExchange(&line->dropping, 0);
    palUnlock(PAL_LOCK_WRITE);
}

/* A connection that fails shows among the exceptions. */
static int ready(SOCKET socket, int writing, unsigned timeout_ms)
{
    struct timeval span;
    fd_set wanted, failed;

    span.tv_sec = (long)(timeout_ms / 1000);
    span.tv_usec = (long)(timeout_ms % 1000) * 1000;
    wanted.fd_count = 1;
    wanted.fd_array[0] = socket;
    failed = wanted;
    return select(0, writing ? 0 : &wanted, writing ? &wanted : 0, &failed, &span) > 0;
}

/* Each of these gives 0, or a system error code. */
static DWORD openSerial(const palDevice *device)
{
    char path[sizeof device->place + 8];
    COMMTIMEOUTS limits = {0, 0, 1, 0, SR_TIMEOUT_MS};
    DCB settings;
    DWORD error;
    HANDLE port;

    sprintf(path, "%s%s", device->place[0] == '\\' ? "" : "\\\\.\\", device->place);
    /* Overlapped, or else a thread that reads would keep another from writing. */
    port = CreateFileA(path, GENERIC_READ | GENERIC_WRITE, 0, 0, OPEN_EXISTING, FILE_FLAG_OVERLAPPED, 0);
    if (port == INVALID_HANDLE_VALUE) {
        /* So a driver says that another has the port. */
        return GetLastError() == ERROR_ACCESS_DENIED ? ERROR_SHARING_VIOLATION : GetLastError();
    }
    SetupComm(port, SERIAL_QUEUE, SERIAL_QUEUE);
    /* RTS without DTR resets an ESP32, and a driver may change either first. */
    if (device->rts == PAL_OFF) EscapeCommFunction(port, CLRRTS);
    if (device->dtr == PAL_ON) EscapeCommFunction(port, SETDTR);
    memset(&settings, 0, sizeof settings);
    settings.DCBlength = sizeof settings;
    settings.BaudRate = device->number;
    settings.fBinary = TRUE;
    settings.fDtrControl = device->dtr == PAL_OFF ? DTR_CONTROL_DISABLE : DTR_CONTROL_ENABLE;
    settings.fRtsControl = device->rts == PAL_OFF ? RTS_CONTROL_DISABLE : RTS_CONTROL_ENABLE;
    settings.ByteSize = device->byteSize;
    settings.Parity = device->parity;
    settings.StopBits = device->stopBits == 2 ? TWOSTOPBITS : ONESTOPBIT;
    settings.XonChar = 17;
    settings.XoffChar = 19;
    limits.WriteTotalTimeoutMultiplier = here()->byteMilliseconds = 12000 / SR_MOST(device->number, 1) + 1;
    if (SetCommState(port, &settings) && SetCommTimeouts(port, &limits)) {
        useLine(INVALID_SOCKET, port, device);
        return 0;
    }
    error = GetLastError();
    CloseHandle(port);
    return error;
}

static int connectTo(SOCKET socket, const struct addrinfo *address, unsigned timeout_ms)
{
    int error = WSAETIMEDOUT, size = sizeof error;

    if (connect(socket, address->ai_addr, (int)address->ai_addrlen) == 0) return 0;
    if (WSAGetLastError() != WSAEWOULDBLOCK) return WSAGetLastError();
    if (ready(socket, 1, timeout_ms)) getsockopt(socket, SOL_SOCKET, SO_ERROR, (char *)&error, &size);
    return error;
}

static int listenOn(SOCKET socket, const struct addrinfo *address)
{
    return bind(socket, address->ai_addr, (int)address->ai_addrlen) == 0 && listen(socket, 8) == 0 ? 0 : WSAGetLastError();
}

/* With no time-out it listens. */
static DWORD openTcp(const palDevice *device, unsigned timeout_ms, SOCKET *opened)
{
    struct addrinfo hints, *found, *address;
    u_long nonBlocking = 1;
    WSADATA library;
    char port[24];
    int error = WSAStartup(MAKEWORD(2, 2), &library);

    memset(&hints, 0, sizeof hints);
    hints.ai_socktype = SOCK_STREAM;
    sprintf(port, "%lu", device->number);
    if (error || (error = getaddrinfo(device->place, port, &hints, &found)) != 0) return (DWORD)error;
    for (address = found; address; address = address->ai_next) {
        *opened = socket(address->ai_family, SOCK_STREAM, 0);
        ioctlsocket(*opened, (long)FIONBIO, &nonBlocking);
        error = timeout_ms ? connectTo(*opened, address, timeout_ms) : listenOn(*opened, address);
        if (!error) break;
        closesocket(*opened);
    }
    freeaddrinfo(found);
    return (DWORD)error;
}

static void explain(const char *place, DWORD error, char *why, unsigned size)
{
    char text[200] = PAL_DEVICE_FORMS;
    size_t length;

    if (error == ERROR_SHARING_VIOLATION) strcpy(text, PAL_IN_USE);
    else if (error) FormatMessageA(FORMAT_MESSAGE_FROM_SYSTEM | FORMAT_MESSAGE_MAX_WIDTH_MASK, 0, error, 0, text, sizeof text, 0);
    for (length = strlen(text); error && length && strchr(". ", text[length - 1]);) text[--length] = 0;
    snprintf(why, size, "%.256s: %s", place, text);
}

/* It is the port's, so that a program whose port has only one line does not link. */
srStatus srUseDevice(const char *name)
{
    palDevice device;

    return srChooseDevice(name, name && palParseDevice(name, &device));
}

int palConnect(unsigned timeout_ms, char *why, unsigned size)
{
    const char *name = palHostDevice();
    SOCKET socket = INVALID_SOCKET;
    palDevice device;
    DWORD error = 0;

    if (palParseDevice(name, &device)) {
        error = device.protocol == PAL_PROT_SERIAL ? openSerial(&device) : openTcp(&device, timeout_ms, &socket);
        if (!error && device.protocol == PAL_PROT_TCP) useLine(socket, INVALID_HANDLE_VALUE, 0);
        if (!error) return 1;
    }
    explain(name, error, why, size);
    return 0;
}

void palDisconnect(void)
{
    InterlockedExchange(&here()->dropping, 1);
}

static palBOOL listenAt(const palDevice *device)
{
    SOCKET socket = INVALID_SOCKET;
    DWORD error = device->protocol == PAL_PROT_SERIAL ? openSerial(device) : openTcp(device, 0, &socket);
    char text[500];

    if (error) {
        explain(device->place, error, text, sizeof text);
        palLog(palLOG_LEVEL_ERROR, "cannot listen on %s", text);
    } else if (device->protocol == PAL_PROT_SERIAL) {
        targetSerial = *device;
        printf("listening on %s\n", device->place);
    } else {
        struct sockaddr_storage address;
        int size = sizeof address;
        getsockname(socket, (struct sockaddr *)&address, &size);
        getnameinfo((struct sockaddr *)&address, size, 0, 0, text, sizeof text, NI_NUMERICSERV);
        listener = socket;
        printf("listening on %s:%s\n", device->place, text);
    }
    fflush(stdout);
    return !error;
}

palBOOL palIOInit(pal_prot_t protocol, const pal_io_config_t *config)
{
    palDevice device;

    palDeviceOf(protocol, config, &device);
    if (protocol == PAL_PROT_SERIAL) sprintf(device.place, "COM%u", config->u.serial.ComPort);
    return listenAt(&device);
}

static void closeLine(void)
{
    useLine(INVALID_SOCKET, INVALID_HANDLE_VALUE, 0);
}

palBOOL palUninit(void)
{
    srOnEachDevice(closeLine);
    if (listener != INVALID_SOCKET) closesocket(listener);
    listener = INVALID_SOCKET;
    targetSerial.place[0] = 0;
    return palTRUE;
}

/* Reads into `in`, or else writes `out`. */
static int transferSerial(void *in, const void *out, unsigned size)
{
    Line *line = here();
    OVERLAPPED pending;
    DWORD count = 0;
    BOOL done;

    memset(&pending, 0, sizeof pending);
    pending.hEvent = CreateEventA(0, TRUE, FALSE, 0);
    done = in ? ReadFile(line->serial, in, size, 0, &pending) : WriteFile(line->serial, out, size, 0, &pending);
    done = (done || GetLastError() == ERROR_IO_PENDING) && GetOverlappedResult(line->serial, &pending, &count, TRUE);
    done = done || GetLastError() == ERROR_TIMEOUT; /* as Wine reports a silent line */
    CloseHandle(pending.hEvent);
    return done && (count || in) ? (int)count : -1;
}

/* Takes what has come, or else waits for one byte. Not every driver knows the time-outs that mean the same. */
static int readSerial(void *buffer, unsigned size, unsigned timeout_ms)
{
    Line *line = here();
    COMMTIMEOUTS limits = {0, 0, 0, 0, SR_TIMEOUT_MS};
    COMSTAT status;
    DWORD errors;

    if (!ClearCommError(line->serial, &errors, &status)) return -1;
    if (!status.cbInQue && !timeout_ms) return 0;
    limits.WriteTotalTimeoutMultiplier = line->byteMilliseconds;
    limits.ReadTotalTimeoutConstant = SR_MOST(timeout_ms, 1);
    if (!SetCommTimeouts(line->serial, &limits)) return -1;
    return transferSerial(buffer, 0, SR_LEAST(size, SR_MOST(status.cbInQue, 1)));
}

static int readSocket(void *buffer, unsigned size, unsigned timeout_ms)
{
    Line *line = here();
    int count;

    if (!ready(line->connection, 0, timeout_ms)) return 0;
    count = recv(line->connection, (char *)buffer, (int)size, 0);
    return count > 0 ? count : count < 0 && WSAGetLastError() == WSAEWOULDBLOCK ? 0 : -1;
}

static int readOpenLine(void *buffer, unsigned size, unsigned timeout_ms)
{
    return here()->serial != INVALID_HANDLE_VALUE ? readSerial(buffer, size, timeout_ms) : readSocket(buffer, size, timeout_ms);
}

static int readLine(void *buffer, unsigned size, unsigned timeout_ms)
{
    Line *line = here();
    int count = -1;

    if (line->connection == INVALID_SOCKET && line->serial == INVALID_HANDLE_VALUE) {
        if (listener != INVALID_SOCKET) {
            if (ready(listener, 0, timeout_ms)) useLine(accept(listener, 0, 0), INVALID_HANDLE_VALUE, 0);
        } else if (!targetSerial.place[0] || openSerial(&targetSerial)) {
            Sleep(timeout_ms);
        }
        return 0;
    }
    if (!InterlockedExchange(&line->dropping, 0)) {
        count = backlog.end ? palTakeBacklog(buffer, size) : readOpenLine(buffer, size, timeout_ms);
    }
    if (count < 0) closeLine();
    return count;
}

int palRead(void *buffer, unsigned size, unsigned timeout_ms)
{
    Line *line = here();
    int count;

    AcquireSRWLockExclusive(&line->reading);
    count = readLine(buffer, size, timeout_ms);
    ReleaseSRWLockExclusive(&line->reading);
    return count;
}

/* Whether it took any bytes. */
static int readAhead(void)
{
    Line *line = here();
    unsigned char *room;
    int count = 0;

    if (!TryAcquireSRWLockExclusive(&line->reading)) return 0;
    if ((room = palBacklogRoom()) != 0) count = readOpenLine(room, PAL_BACKLOG_STEP, 0);
    if (count > 0) backlog.end += (size_t)count;
    ReleaseSRWLockExclusive(&line->reading);
    return count > 0;
}

static int writeSocket(const void *buffer, unsigned size)
{
    Line *line = here();
    unsigned long since = palMillis();

    do {
        int count = send(line->connection, (const char *)buffer, (int)size, 0);
        if (count >= 0 || WSAGetLastError() != WSAEWOULDBLOCK) return count;
        if (!readAhead()) ready(line->connection, 1, 5);
    } while (palMillis() - since < SR_TIMEOUT_MS);
    return -1;
}

int palWrite(const void *buffer, unsigned size)
{
    Line *line = here();
    int count;

    if (line->serial != INVALID_HANDLE_VALUE) {
        while (size > SERIAL_PIECE && readAhead()) continue;
        count = transferSerial(0, buffer, SR_LEAST(size, SERIAL_PIECE));
    } else if (line->connection != INVALID_SOCKET) {
        count = writeSocket(buffer, size);
    } else {
        return -1;
    }
    if (count < 0) palDisconnect();
    return count;
}

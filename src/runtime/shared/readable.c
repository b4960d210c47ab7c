/* Whether memory is still there. A program tells no one when it frees an object or leaves its block. */
#if defined(__linux__) && !defined(_GNU_SOURCE)
#define _GNU_SOURCE
#endif

#include "srarena.h"

#if SR_HOSTED

#ifdef _WIN32
#include <windows.h>
#else
#include <errno.h>
#include <sys/mman.h>
#include <unistd.h>
#ifdef __linux__
#include <sys/syscall.h>
#include <sys/uio.h>
#endif
#endif

/* No system has smaller pages. */
#define PAGE 4096u
#define REMEMBERED 16
#define AT_ONCE 64
/* The runtime's frames reach less far, and no thread that makes a call has less stack left. */
#define STACK_REACH 49152u

/* Guarded by the lock of the shared objects. */
static srAddress SR_EACH(pages)[REMEMBERED], SR_EACH(stackEnd);
#define pages SR_HERE(pages)
#define stackEnd SR_HERE(stackEnd)

static int arePagesThere(srAddress first, srSize count)
{
#ifdef _WIN32
    MEMORY_BASIC_INFORMATION about;
    srAddress at = first * PAGE;

    for (; at < (first + count) * PAGE; at = (srAddress)about.BaseAddress + about.RegionSize) {
        if (!VirtualQuery((void *)at, &about, sizeof about) || about.State != MEM_COMMIT) return 0;
        if (about.Protect & (PAGE_NOACCESS | PAGE_GUARD)) return 0;
    }
    return 1;
#else
    srAddress start = first * PAGE - first * PAGE % (srAddress)sysconf(_SC_PAGESIZE);
#ifdef SYS_process_vm_readv
    /* Unlike msync(), this sees pages that are mapped and may not be read. */
    struct iovec ours, theirs[AT_ONCE];
    char bytes[AT_ONCE];
    srSize i;
    long got;

    ours.iov_base = bytes;
    ours.iov_len = count;
    for (i = 0; i < count; i++) {
        theirs[i].iov_base = (void *)((first + i) * PAGE);
        theirs[i].iov_len = 1;
    }
    got = syscall(SYS_process_vm_readv, (long)getpid(), &ours, 1L, theirs, (long)count, 0L);
    if (got >= 0 || errno == EFAULT) return got == (long)count;
#endif
    return msync((void *)start, (first + count) * PAGE - start, MS_ASYNC) == 0;
#endif
}

int srIsReadable(const void *data, srSize bytes)
{
    srAddress page = (srAddress)data / PAGE, last = ((srAddress)data + bytes - 1) / PAGE;

    if (!bytes) return 1;
    if (!page || last < page || stackEnd - 1 - (srAddress)data < STACK_REACH) return 0;
    while (page <= last) {
        srSize count = (srSize)SR_LEAST(last - page + 1, AT_ONCE);
        if (pages[page % REMEMBERED] == page) count = 1;
        else if (!arePagesThere(page, count)) return 0;
        for (; count; count--, page++) pages[page % REMEMBERED] = page;
    }
    return !SR_IS_POISONED((srAddress)data, bytes);
}

void srForgetReadable(const void *frame)
{
    stackEnd = (srAddress)frame;
    srZero(pages, sizeof pages);
}

#endif

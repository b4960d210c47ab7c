/* A host's copies of results that the library's own function frees. That function's proxy must know them from the
 * target's pointers. The caller may also give one to free(), unseen: its address then waits for malloc() to reuse it. */
#include "srlink.h"

#if SR_HOSTED

#include <stdlib.h>

typedef struct HeapCopy {
    struct HeapCopy *next;
    srAddress inverted; /* so that a leak checker does not take it for a reference */
} HeapCopy;

#define HEAP_BUCKETS 4093u

/* Guarded by PAL_LOCK_QUEUE. */
static HeapCopy *heapCopies[HEAP_BUCKETS];

static HeapCopy **heapCopyAt(const volatile void *data)
{
    HeapCopy **link = &heapCopies[(srAddress)data % HEAP_BUCKETS];

    while (*link && (*link)->inverted != ~(srAddress)data) link = &(*link)->next;
    return link;
}

void *srFromNotedHeap(srCall *call, srSize bytes)
{
    void *data = calloc(bytes ? bytes : 1, 1);
    HeapCopy **link, *copy = 0;

    SR_LOCK(PAL_LOCK_QUEUE);
    if (data) {
        link = heapCopyAt(data);
        if (!*link) *link = (HeapCopy *)calloc(1, sizeof **link);
        if ((copy = *link) != 0) copy->inverted = ~(srAddress)data;
    }
    SR_UNLOCK(PAL_LOCK_QUEUE);
    if (copy) return data;
    free(data);
    srFail(call, srERR_NO_MEMORY);
    return 0;
}

int srFreeHeapCopy(const volatile void *data)
{
    HeapCopy **link, *copy;

    SR_LOCK(PAL_LOCK_QUEUE);
    link = heapCopyAt(data);
    if ((copy = *link) != 0) *link = copy->next;
    SR_UNLOCK(PAL_LOCK_QUEUE);
    if (!copy) return 0;
    free(copy);
    free(SR_PLAIN(data));
    return 1;
}

#endif

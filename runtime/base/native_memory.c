/* The native host's memory. */
#include "base/host.h"

#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

static void *allocate(Allocator *self, size_t size, size_t alignment)
{
    (void)self;
    if (!alignment)
        return calloc(1, size);
    void *memory = NULL;
    return posix_memalign(&memory, alignment, size) == 0 ? memset(memory, 0, size) : NULL;
}

static void *resize(Allocator *self, void *memory, size_t size)
{
    (void)self;
    return realloc(memory, size);
}

static void release(Allocator *self, void *memory)
{
    (void)self;
    free(memory);
}

#ifdef __linux__
/* posix_memalign() would keep twice the address space, which a limit such as `ulimit -v` counts. */
static void *map_huge_page(Allocator *self)
{
    (void)self;
    char *start = mmap(NULL, 2 * (size_t)HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    size_t before = -(uintptr_t)start % HUGE_PAGE;
    if (before)
        munmap(start, before);
    munmap(start + before + HUGE_PAGE, HUGE_PAGE - before);
    madvise(start + before, HUGE_PAGE, MADV_HUGEPAGE);
    return start + before;
}

static void unmap_huge_page(Allocator *self, void *page)
{
    (void)self;
    if (page)
        munmap(page, HUGE_PAGE);
}
#else
static void *map_huge_page(Allocator *self)
{
    return allocate(self, HUGE_PAGE, 4096);
}

static void unmap_huge_page(Allocator *self, void *page)
{
    release(self, page);
}
#endif

Allocator native_allocator = {allocate, resize, release, map_huge_page, unmap_huge_page};

/* Parts of a host that pass everything on, but for one request. */
#ifndef TESTS_FAILING_H
#define TESTS_FAILING_H

#include "base/host.h"

#include <stdatomic.h>

typedef struct {
    Allocator allocator;
    size_t failing;           /* that request's number, from 1; 0 for none */
    bool spares_first_thread; /* whose requests are then not numbered */
    pthread_t first_thread;
    void (*watch)(size_t request); /* may be NULL */
    atomic_size_t requests, held, pages;
} FailingAllocator;

/* Over the native allocator. */
FailingAllocator allocator_failing(size_t request);

/* Its requests are all that change something: making, writing to, closing, cutting and removing a file. */
typedef struct {
    FileSystem files;
    FileSystem *beneath;
    size_t failing; /* from 1; 0 for none */
    size_t requests;
} FailingFiles;

FailingFiles files_failing(FileSystem *beneath, size_t request);

#endif

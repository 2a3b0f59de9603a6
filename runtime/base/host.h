/* All that the library asks of the operating system. Each thread has a current host, as it has a current locale, so no
 * corner of the library can reach the disk when its caller has put the files in memory. No result depends on it. */
#ifndef BASE_HOST_H
#define BASE_HOST_H

#include "base/escape.h"

#include <limits.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>

/* ---- Memory. Safe from several threads. Each function gives NULL if there is none, and accepts NULL. ---- */

enum { HUGE_PAGE = 2 << 20 };

typedef struct Allocator Allocator;
struct Allocator {
    /* Zeroed. An alignment of 0 is malloc()'s, and only such memory can be resized. */
    void *(*allocate)(Allocator *self, size_t size, size_t alignment);
    /* What is added is not zeroed. After a failure the memory stays as it was. */
    void *(*resize)(Allocator *self, void *memory, size_t size);
    void (*release)(Allocator *self, void *memory);
    /* HUGE_PAGE bytes that take one entry of the TLB, where the machine can. */
    void *(*map_huge_page)(Allocator *self);
    void (*unmap_huge_page)(Allocator *self, void *page);
};

/* ---- Files. Safe from several threads. A failure sets errno. base/file.h is the usual way to them. ---- */

typedef enum { FILE_ABSENT, FILE_REGULAR, FILE_FOLDER, FILE_SPECIAL /* a device or a pipe */ } FileKind;

/* Of what a symbolic link leads to, apart from `is_link`. */
typedef struct {
    FileKind kind;
    bool is_link;
    uint64_t size, modified; /* bytes; nanoseconds from any start */
    uint64_t device, number; /* equal for two names of one file */
} FileStatus;

/* A variable of a shared object, to look up. */
typedef struct {
    const char *name;
    void *copy; /* gets its first `size` bytes, even if the object needs a function that is missing */
    size_t size;
    const void *address; /* NULL unless the object is sound and has it; it then stays loaded */
    char fault[512];     /* why the object cannot be loaded, or empty */
} SharedSymbol;

typedef struct FileSystem FileSystem;

/* A file that is written out of sight, and put in place when complete. A device or a pipe is written directly. */
typedef struct {
    FILE *stream;
    FileSystem *files;
    char *path;
    void *draft; /* the file system's own */
} OutputFile;

struct FileSystem {
    FileStatus (*status)(FileSystem *self, const char *path);
    /* The path without links or dots, from the root. */
    bool (*resolve)(FileSystem *self, const char *path, char resolved[PATH_MAX]);
    /* `visit` may escape. */
    bool (*list_folder)(FileSystem *self, const char *path, void (*visit)(void *context, const char *name),
                        void *context);
    bool (*make_folder)(FileSystem *self, const char *path);
    bool (*remove)(FileSystem *self, const char *path);
    /* "-" is standard input, which each stream reads from its start. */
    FILE *(*open_input)(FileSystem *self, const char *path);
    /* Given `path`, sets `stream` and `draft`. */
    bool (*begin_output)(FileSystem *self, OutputFile *file);
    /* Closes the stream. With `keep` it then replaces the earlier file, which any failure leaves alone. */
    bool (*end_output)(FileSystem *self, OutputFile *file, bool keep);
    /* To read from the start and write at the end, created if need be. EWOULDBLOCK if it is open like this already. */
    FILE *(*open_log)(FileSystem *self, const char *path);
    bool (*truncate)(FileSystem *self, const char *path, uint64_t size);
    void (*load_symbol)(FileSystem *self, const char *path, SharedSymbol *symbol);
};

/* ---- The clock, threads and other programs ---- */

typedef struct Thread {
    void (*body)(void *context);
    void *context;
    /* Set by thread_start(). */
    const struct Host *host;
    pthread_t handle;
} Thread;

/* Another program, run with no shell. `receive` gets its output, and then its errors, in pieces; it may escape. */
typedef struct {
    const char *const *arguments; /* ends with NULL; the first is looked for on the PATH */
    const char *input;
    void (*receive)(void *context, bool is_error, const char *bytes, size_t length);
    void *context;
    bool succeeded;
} ChildProcess;

typedef struct {
    double (*seconds)(void);
    unsigned (*cores)(void);
    void (*pause)(double seconds);                                      /* 0 only lets other threads run */
    bool (*start_thread)(Thread *thread, void *(*entry)(void *thread)); /* false where there are no threads */
    void (*join_thread)(Thread *thread);
    const char *(*variable)(const char *name); /* of the environment, or NULL */
    bool (*has_program)(const char *name);
    bool (*run_program)(ChildProcess *child); /* false, with errno, if it could not be started */
    const char *(*library_path)(void);        /* of the shared object that this code is in, or NULL */
} Machine;

typedef struct Host {
    Allocator *allocator;
    FileSystem *files;
    const Machine *machine;
} Host;

extern const Host native_host;

/* The native one, outside host_run(). */
const Host *host(void);
/* guard(), with another current host and in the C locale. */
Escape host_run(const Host *chosen, void (*action)(void *context), void *context);

/* From an arbitrary start; it never goes back. */
double wall_seconds(void);
/* The cores that this process may use. */
unsigned available_cores(void);
/* Calls the thread's `body` under host_run() of the current host. The Thread must stay where it is until it is joined.
 */
bool thread_start(Thread *thread);
void thread_join(Thread *thread);

/* From the current host's allocator, for an object that holds an arena: zeroed, or NULL. */
void *host_allocate(size_t size);
void *host_resize(void *memory, size_t size);
void host_release(void *memory);

/* ---- The parts of native_host ---- */

extern Allocator native_allocator;
extern FileSystem native_files;
extern const Machine native_machine;
FILE *native_standard_input(void);

#endif

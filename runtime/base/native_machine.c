/* The native host's clock, threads and child processes. */
#include "base/host.h"

#include <dlfcn.h>
#include <errno.h>
#include <sched.h>
#include <spawn.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

static double seconds(void)
{
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static void pause_for(double length)
{
    if (length > 0)
        nanosleep(&(struct timespec){(time_t)length, (long)(1e9 * (length - (double)(time_t)length))}, NULL);
    else
        sched_yield();
}

static bool start_thread(Thread *thread, void *(*entry)(void *thread))
{
    return pthread_create(&thread->handle, NULL, entry, thread) == 0;
}

static void join_thread(Thread *thread)
{
    pthread_join(thread->handle, NULL);
}

static const char *variable(const char *name)
{
    return getenv(name);
}

static bool has_program(const char *name)
{
    const char *folder = getenv("PATH");
    for (folder = folder ? folder : "/bin:/usr/bin"; *folder; folder += *folder == ':') {
        int length = (int)strcspn(folder, ":");
        char path[PATH_MAX];
        if (snprintf(path, sizeof path, "%.*s/%s", length ? length : 1, length ? folder : ".", name) < PATH_MAX &&
            access(path, X_OK) == 0)
            return true;
        folder += length;
    }
    return false;
}

#ifdef __linux__
static unsigned cores(void)
{
    cpu_set_t allowed;
    return sched_getaffinity(0, sizeof allowed, &allowed) == 0 ? (unsigned)CPU_COUNT(&allowed) : 1;
}

/* A child's three streams are files in memory, so neither side can block. */
enum { STREAMS = 3 };

static void close_streams(void *opened)
{
    int error = errno;
    for (const int *stream = opened; stream < (const int *)opened + STREAMS; stream++)
        if (*stream >= 0)
            close(*stream);
    errno = error;
}

static bool write_all(int file, const char *text)
{
    for (size_t length = strlen(text), done = 0; done < length;) {
        ssize_t written = pwrite(file, text + done, length - done, (off_t)done);
        if (written <= 0)
            return false;
        done += (size_t)written;
    }
    return true;
}

static void pass_on(int file, bool is_error, const ChildProcess *child)
{
    char buffer[1 << 14];
    off_t done = 0;
    for (ssize_t count = 0; (count = pread(file, buffer, sizeof buffer, done)) > 0; done += count)
        child->receive(child->context, is_error, buffer, (size_t)count);
}

/* Gives an errno, or 0. */
static int spawn_and_wait(ChildProcess *child, const int streams[STREAMS])
{
    posix_spawn_file_actions_t actions;
    int error = posix_spawn_file_actions_init(&actions), status = 0;
    if (error)
        return error;
    for (int i = 0; !error && i < STREAMS; i++)
        error = posix_spawn_file_actions_adddup2(&actions, streams[i], i);
    pid_t process = 0;
    if (!error)
        error = posix_spawnp(&process, child->arguments[0], &actions, NULL, (char *const *)child->arguments, environ);
    posix_spawn_file_actions_destroy(&actions);
    while (!error && waitpid(process, &status, 0) < 0)
        error = errno == EINTR ? 0 : errno;
    child->succeeded = !error && status == 0;
    return error;
}

static bool run_program(ChildProcess *child)
{
    int streams[STREAMS] = {-1, -1, -1};
    DEFER(close_streams, streams);
    for (int i = 0; i < STREAMS; i++)
        if ((streams[i] = memfd_create("orrery", MFD_CLOEXEC)) < 0)
            return false;
    if (!write_all(streams[STDIN_FILENO], child->input) || (errno = spawn_and_wait(child, streams)))
        return false;
    pass_on(streams[STDOUT_FILENO], false, child);
    pass_on(streams[STDERR_FILENO], true, child);
    return true;
}
#else
static unsigned cores(void)
{
    return 1;
}

static bool run_program(ChildProcess *child)
{
    (void)child;
    errno = ENOSYS;
    return false;
}
#endif

static const char *library_path(void)
{
#ifdef __EMSCRIPTEN__
    return NULL;
#else
    Dl_info object;
    return dladdr(&native_machine, &object) ? object.dli_fname : NULL;
#endif
}

const Machine native_machine = {seconds,  cores,       pause_for,   start_thread, join_thread,
                                variable, has_program, run_program, library_path};

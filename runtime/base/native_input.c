/* Standard input as a file that can be read more than once, as by each replication. What has come so far is kept in a
 * temporary file, which has no name and lasts as long as the process. */
#include "base/host.h"

#include <stdlib.h>
#include <unistd.h>

static struct {
    pthread_mutex_t lock;
    FILE *file;
    off_t size;
    bool has_ended;
} spool = {PTHREAD_MUTEX_INITIALIZER};

static ssize_t read_at(off_t position, char *bytes, size_t size)
{
    if (position < spool.size)
        return pread(fileno(spool.file), bytes, size, position);
    if (spool.has_ended)
        return 0;
    if (!spool.file && !(spool.file = tmpfile()))
        return -1;
    ssize_t count = read(STDIN_FILENO, bytes, size);
    if (count < 0 || fwrite(bytes, 1, (size_t)count, spool.file) != (size_t)count || fflush(spool.file) != 0)
        return -1;
    spool.size += count;
    spool.has_ended = count == 0;
    return count;
}

static ssize_t read_input(void *position, char *bytes, size_t size)
{
    pthread_mutex_lock(&spool.lock);
    ssize_t count = read_at(*(off_t *)position, bytes, size);
    pthread_mutex_unlock(&spool.lock);
    *(off_t *)position += count > 0 ? count : 0;
    return count;
}

static int close_input(void *position)
{
    free(position);
    return 0;
}

FILE *native_standard_input(void)
{
    off_t *position = calloc(1, sizeof *position);
    FILE *stream =
        position ? fopencookie(position, "r", (cookie_io_functions_t){read_input, .close = close_input}) : NULL;
    if (!stream)
        free(position);
    return stream;
}

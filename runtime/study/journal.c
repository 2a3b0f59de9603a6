/* After the signature, each record is a line with its key, its length and its checksum, and then its bytes. */
#include "study/journal.h"

#include "base/format_version.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#define TITLE "Orrery sweep journal "
static const char signature[] = TITLE "1\n";
_Static_assert(JOURNAL_VERSION == 1, "the signature states the version");

enum { DIGITS = 16, FIELD = DIGITS + 1, HEADER_LENGTH = 3 * FIELD };

static uint64_t checksum(const char *bytes, size_t length)
{
    uint64_t hash = TEXT_HASH_START;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)bytes[i]) * UINT64_C(0x100000001b3);
    return hash;
}

static bool read_record(Journal *journal, uint64_t file_size, Arena *arena)
{
    char header[HEADER_LENGTH + 1] = {0};
    if (fread(header, 1, HEADER_LENGTH, journal->stream) != HEADER_LENGTH)
        return false;
    uint64_t length = strtoull(header + FIELD, NULL, 16);
    if (length > file_size)
        return false;
    char *bytes = ARENA_NEW(arena, char, length + 1);
    if (fread(bytes, 1, length, journal->stream) != length ||
        checksum(bytes, length) != strtoull(header + 2 * FIELD, NULL, 16))
        return false;
    map_put(arena, &journal->records, arena_substring(arena, header, DIGITS), bytes);
    return true;
}

static bool report_write_error(const Journal *journal, Diagnostics *diagnostics)
{
    return report_error(diagnostics, CODE_CANNOT_WRITE, (Place){0}, "cannot write '%s': %s", journal->path,
                        strerror(errno));
}

static bool read_records(Journal *journal, Arena *arena, Diagnostics *diagnostics)
{
    FILE *stream = journal->stream;
    /* Where the file system has no locks, the journal works without. */
    if (flock(fileno(stream), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK)
        return report_error(diagnostics, CODE_CANNOT_WRITE, (Place){journal->path},
                            "another sweep is using this; name another output");
    struct stat file;
    if (fstat(fileno(stream), &file) != 0)
        return report_write_error(journal, diagnostics);
    char start[sizeof signature] = {0};
    size_t length = fread(start, 1, sizeof signature - 1, stream);
    if (length > strlen(TITLE) && starts_with(start, TITLE) &&
        !check_format_version(strtod(start + strlen(TITLE), NULL), JOURNAL_VERSION, (Place){journal->path},
                              diagnostics))
        return false;
    if (strncmp(start, signature, length) != 0)
        return report_error(diagnostics, CODE_WOULD_OVERWRITE, (Place){journal->path},
                            "this is not a sweep's journal; move it away");
    long whole = 0;
    while (length == sizeof signature - 1 && read_record(journal, (uint64_t)file.st_size, arena))
        whole = ftell(stream);
    return (ftruncate(fileno(stream), whole) == 0 && fseek(stream, 0, SEEK_END) == 0) ||
           report_write_error(journal, diagnostics);
}

bool journal_open(Journal *journal, const char *path, Arena *arena, Diagnostics *diagnostics)
{
    *journal = (Journal){path, fopen(path, "a+be")};
    if (!journal->stream)
        return report_write_error(journal, diagnostics);
    if (read_records(journal, arena, diagnostics))
        return true;
    fclose(journal->stream);
    journal->stream = NULL;
    return false;
}

const char *journal_find(const Journal *journal, uint64_t key)
{
    char text[DIGITS + 1];
    snprintf(text, sizeof text, "%016" PRIx64, key);
    return map_get(&journal->records, text);
}

bool journal_add(Journal *journal, uint64_t key, const Text *record, Diagnostics *diagnostics)
{
    FILE *stream = journal->stream;
    if (ftell(stream) == 0)
        fputs(signature, stream);
    fprintf(stream, "%016" PRIx64 " %016zx %016" PRIx64 "\n", key, record->count,
            checksum(record->items, record->count));
    fwrite(record->items, 1, record->count, stream);
    return (fflush(stream) == 0 && !ferror(stream)) || report_write_error(journal, diagnostics);
}

void journal_close(Journal *journal)
{
    if (!journal->stream)
        return;
    if (ftell(journal->stream) == 0)
        remove(journal->path);
    fclose(journal->stream);
    journal->stream = NULL;
}

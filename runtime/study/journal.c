/* After the signature, each record is a line with its key, its length and its checksum, and then its bytes. */
#include "study/journal.h"

#include "base/file.h"
#include "base/format_version.h"
#include "study/record.h"

#include <errno.h>
#include <inttypes.h>
#include <stdlib.h>

#define TITLE "Orrery sweep journal "
static const char signature[] = TITLE "1\n";
_Static_assert(JOURNAL_VERSION == 1, "the signature states the version");

enum { DIGITS = 16, FIELD = DIGITS + 1, HEADER_LENGTH = 3 * FIELD };

static bool read_record(Journal *journal, uint64_t file_size, Arena *arena)
{
    char header[HEADER_LENGTH + 1] = {0};
    if (fread(header, 1, HEADER_LENGTH, journal->stream) != HEADER_LENGTH)
        return false;
    uint64_t length = strtoull(header + FIELD, NULL, 16);
    if (length > file_size)
        return false;
    char *bytes = ARENA_NEW(arena, char, (size_t)length + 1);
    if (fread(bytes, 1, (size_t)length, journal->stream) != length ||
        checksum(bytes, (size_t)length) != strtoull(header + 2 * FIELD, NULL, 16))
        return false;
    map_put(arena, &journal->records, arena_substring(arena, header, DIGITS), bytes);
    return true;
}

static bool read_records(Journal *journal, Arena *arena, Diagnostics *diagnostics)
{
    FILE *stream = journal->stream;
    uint64_t size = file_status(journal->path).size;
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
    while (length == sizeof signature - 1 && read_record(journal, size, arena))
        whole = ftell(stream);
    return (host()->files->truncate(host()->files, journal->path, (uint64_t)whole) &&
            fseek(stream, 0, SEEK_END) == 0) ||
           report_unwritable(journal->path, diagnostics);
}

bool journal_open(Journal *journal, const char *path, Arena *arena, Diagnostics *diagnostics)
{
    *journal = (Journal){path, host()->files->open_log(host()->files, path)};
    if (!journal->stream && errno == EWOULDBLOCK)
        return report_error(diagnostics, CODE_CANNOT_WRITE, (Place){path},
                            "another sweep is using this; name another output");
    if (!journal->stream)
        return report_unwritable(journal->path, diagnostics);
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
    return (fflush(stream) == 0 && !ferror(stream)) || report_unwritable(journal->path, diagnostics);
}

void journal_close(Journal *journal)
{
    if (!journal->stream)
        return;
    if (!file_status(journal->path).size)
        host()->files->remove(host()->files, journal->path);
    fclose(journal->stream);
    journal->stream = NULL;
}

void journal_release(void *journal)
{
    journal_close(journal);
}

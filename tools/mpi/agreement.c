#include "mpi/agreement.h"

#include "base/file.h"
#include "base/ledger.h"
#include "study/record.h"

#include <orrery/orrery.h>

#include <inttypes.h>

static const char unreadable[] = "unreadable";

void list_add(Text *message, const char *text)
{
    text_append(message, text, strlen(text) + 1);
}

void list_end(Text *message)
{
    text_append(message, "", 1);
}

const char *list_next(const char **next)
{
    const char *text = *next;
    *next += strlen(text) + 1;
    return *text ? text : NULL;
}

/* ---- Commands ---- */

void describe_command(Text *message, Strings words)
{
    list_add(message, arena_format(message->arena, "version %s", orr_version()));
    for (size_t i = 0; i < words.count; i++)
        list_add(message, arena_format(message->arena, "'%s'", words.items[i]));
    list_end(message);
}

bool check_description(const char *theirs, Strings words, int rank, Diagnostics *diagnostics)
{
    SCRATCH_ARENA(scratch);
    Text description = {&scratch};
    describe_command(&description, words);
    const char *ours = description.items, *their_word = NULL, *our_word = NULL;
    do {
        their_word = list_next(&theirs);
        our_word = list_next(&ours);
    } while (their_word && our_word && same(their_word, our_word));
    return (!their_word && !our_word) ||
           report_error(diagnostics, CODE_COMMANDS_DIFFER, (Place){"orrery"},
                        "rank %d has %s where rank 0 has %s; " ONE_COMMAND_FOR_ALL, rank,
                        their_word ? their_word : "nothing", our_word ? our_word : "nothing");
}

/* ---- Files ---- */

static const char *hash_of_file(Arena *arena, const char *path)
{
    SCRATCH_ARENA(scratch);
    Text bytes = {&scratch};
    if (file_status(path).kind != FILE_REGULAR || !peek_at_file(&bytes, path, NULL))
        return unreadable;
    return arena_format(arena, "%016" PRIx64, checksum(text_string(&bytes), bytes.count));
}

void describe_inputs(Text *message, size_t *described)
{
    for (const char *path = NULL; (path = ledger_input(*described)); ++*described) {
        list_add(message, path);
        list_add(message, hash_of_file(message->arena, path));
    }
    list_end(message);
}

static const char *own_hash(FileHashes *own, const char *path)
{
    if (!map_get(&own->by_path, path))
        map_put(own->arena, &own->by_path, arena_string(own->arena, path), (void *)hash_of_file(own->arena, path));
    return map_get(&own->by_path, path);
}

bool check_inputs(FileHashes *own, const char **theirs, int rank, Diagnostics *diagnostics)
{
    for (const char *path = NULL; (path = list_next(theirs));) {
        const char *hash = list_next(theirs);
        if (!ledger_note_input(path))
            return report_unwritable(path, diagnostics);
        if (!same(hash, own_hash(own, path)))
            return report_error(diagnostics, CODE_FILES_DIFFER, (Place){path},
                                "rank %d %s; every rank must see the same files at the same paths", rank,
                                same(hash, unreadable) ? "cannot read this file, as rank 0 can"
                                                       : "has another content in this file than rank 0");
    }
    return true;
}

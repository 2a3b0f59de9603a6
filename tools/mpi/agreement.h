/* Making sure that all ranks were asked the same, and see the same files. */
#ifndef MPI_AGREEMENT_H
#define MPI_AGREEMENT_H

#include "base/diagnostics.h"
#include "base/map.h"
#include "base/text.h"

#define ONE_COMMAND_FOR_ALL "under MPI all ranks share one command, and with ORRERY_MPI=0 each runs its own"

/* A list in a message is its texts, each with its zero, and then one more zero. None of them is empty. */
void list_add(Text *message, const char *text);
void list_end(Text *message);
/* Gives the next text and moves past it, or NULL at the end of the list, which it moves past too. */
const char *list_next(const char **next);

/* This program's version and command line, as a list. */
void describe_command(Text *message, Strings words);
/* Holds another rank's description against the leader's own. */
bool check_description(const char *theirs, Strings words, int rank, Diagnostics *diagnostics);

/* Lists the name and hash of each input in the host's ledger from `*described` on, and moves that past them. */
void describe_inputs(Text *message, size_t *described);

/* The leader's own hashes, each taken once. */
typedef struct {
    Arena *arena;
    Map by_path;
} FileHashes;

/* Holds another rank's list of inputs against the leader's files, and moves past it. */
bool check_inputs(FileHashes *own, const char **theirs, int rank, Diagnostics *diagnostics);

#endif

/* A command, and one use of it. Each file commands/NAME.c defines `const Command NAME_command`, and the build lists
 * them. */
#ifndef ORRERY_OPERATIONS_COMMAND_H
#define ORRERY_OPERATIONS_COMMAND_H

#include "documents/document.h"
#include "model/model.h"
#include "study/scheduler.h"

typedef enum {
    STATUS_DONE = 0,
    STATUS_FAILED = 1,
    STATUS_USAGE = 2,
    STATUS_NOT_REACHED = 3,
    STATUS_INTERRUPTED = 130,
} Status;

/* The form of an option's value. doc/requests.md says which JSON each takes. */
typedef enum {
    OPTION_FLAG,
    OPTION_TEXT,
    OPTION_PATH,
    OPTION_CHOICE,
    OPTION_WHOLE,
    OPTION_QUANTITY, /* a number, with or without a unit */
    OPTION_LIST,     /* a,b,c */
    OPTION_RANGE,    /* FROM:TO */
    OPTION_SETTING,  /* NAME=EXPR */
    OPTION_AXIS,     /* NAME=a,b,c or NAME=FROM:TO:STEP */
    OPTION_BOUNDS,   /* NAME=LOW:HIGH */
} OptionKind;

/* Flags, requests, help, the man page, completion and Python's keywords are all made from these. */
typedef struct {
    const char *name; /* "stop" */
    OptionKind kind;
    const char *argument; /* "TIME"; NULL for a flag */
    const char *doc;
    bool repeats;
    const char *letter;  /* "-o", or NULL */
    const char *choices; /* "x y xy none" */
} Option;

typedef struct Invocation Invocation;

typedef struct {
    const char *name;
    const char *arguments; /* "MODEL", "[NAME]", "NETWORK FILE...": requests are held to their number */
    const char *summary;   /* one line */
    const char *details;   /* may be NULL */
    const char *example;
    const Option *const *option_groups; /* ends with NULL; each group ends with a zeroed Option */
    const char *also_repeats;           /* an option that repeats for this command alone, or NULL */
    /* The first stage. It never waits for a study: it schedules that, and then the stage that follows. */
    Status (*run)(Invocation *invocation);
} Command;

/* In order of name; it ends with NULL. */
extern const Command *const all_commands[];

/* What is asked, whether it came as a command line or as JSON. */
typedef struct {
    const Command *command;
    Strings arguments;
    Map options;   /* from an option's name to its Strings */
    Strings words; /* the same as a command line, without the program's name */
    Spelling spelling;
    FileSystem *files;        /* in place of the host's, or NULL */
    bool is_sealed;           /* nothing is read but those */
    FileSystem *output_files; /* gets the file that the option `output` names, or NULL */
    bool is_answered;         /* in JSON, so its document is printed only as a table or CSV that it asks for */
    bool wants_result;        /* in that answer */
    bool wants_table;         /* of the result, as its text, unless something else was printed */
    bool wants_infinities;    /* in the result, which otherwise has null for them */
    bool wants_annotations;   /* in the result */
} Request;

/* What the caller has in place of standard output and standard error. */
typedef struct {
    FILE *out, *log;
    void (*before_writing)(void *context); /* may be NULL */
    void *context;
} Console;

/* How a command tells its result so far, between steps. The document is zeroed if there is none. */
typedef struct {
    Document (*tell)(const void *state, Arena *arena);
    const void *state;
} Interim;

struct Invocation {
    Request request;
    Arena *arena; /* owns all that the command makes */
    Diagnostics *diagnostics;
    Scheduler *scheduler;
    const OrrRegistry *registry;
    Console console;
    const char *prefix; /* where CMake finds this copy of Orrery, or NULL if the caller does not know */
    Status status;      /* of the last stage */
    Document result;    /* zeroed if there is none */
    Interim interim;    /* zeroed if the command tells nothing before its end */
};

typedef Status Stage(Invocation *invocation, void *state);
/* The stage follows whatever the current one has scheduled so far. It is left out if an earlier stage has ended in
 * anything but STATUS_DONE. */
void schedule_stage(Invocation *invocation, Stage *stage, void *state);

/* Each gives a stream of the console, ready to be written now. */
FILE *console_out(const Invocation *invocation);
FILE *console_log(const Invocation *invocation);

/* Reports bad usage, and gives STATUS_USAGE. */
Status usage_error(Invocation *invocation, const char *format, ...) ORR_PRINTF(2, 3);

#endif

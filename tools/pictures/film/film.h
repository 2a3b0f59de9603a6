/* A stretch of a run as the inside of one galaxy sees it: each job's moves from one of its blocks to the next. */
#ifndef FILM_FILM_H
#define FILM_FILM_H

#include "recorder.h"
#include "standings.h"

/* The jobs that a film can start with, and the moves of one instant. */
enum { FILM_MOST_AT_ONCE = 20000 };

typedef enum {
    MOVE_PRESENT, /* it is there when the film starts */
    MOVE_CREATED,
    MOVE_SENT,    /* along a wire, which may come from or lead to a port of the galaxy itself */
    MOVE_SHIFTED, /* within its block, to another state */
    MOVE_DROPPED,
    MOVE_ENDED,
} MoveKind;

typedef enum {
    JOB_PASSING, /* it moves again in the same instant */
    JOB_WAITING,
    JOB_IN_SERVICE,
    JOB_HELD, /* by a star that is drawn as neither a queue nor a server */
} JobState;

typedef struct {
    MoveKind kind;
    JobState state;
    OrrTime time;
    uint64_t job;
    uint16_t job_class;
    bool is_packet;
    const Block *block;     /* where the job is afterwards: a child of the galaxy, or NULL if it is gone */
    const Connection *wire; /* one of the galaxy's, if it was sent */
} Move;

typedef struct {
    OrrTime time;
    const Block *block;
    const MachineState *state;           /* afterwards */
    const MachineTransition *transition; /* NULL for the state in which the film starts */
} StateChange;

/* What a level is after an instant. */
typedef struct {
    OrrTime time;
    bool is_present; /* it is so when the film starts */
    const ShownLevel *level;
    double value;
} LevelChange;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const Model *model;
    const Block *galaxy; /* or a machine, in which no job moves */
    OrrTime from;
    size_t most_moves; /* after so many moves and changes, it ends with the instant */
    size_t most_news;  /* unless 0, it also ends once so much has happened in the whole model */

    VECTOR(Move) moves;
    VECTOR(StateChange) states;
    VECTOR(LevelChange) levels;
    OrrTime next; /* of the first move that it leaves out; ORR_NEVER if there is none */
    bool is_complete;

    Recorder *recorder;
    bool is_rolling, has_rolled, is_crowded;
    size_t present; /* among the moves */
    size_t taken;   /* the moves and changes since the start */
    OrrTime latest; /* of those */
    size_t heard;   /* the news since the start */
    Standings standings;
    VECTOR(const Connection *) way;
} Film;

/* Fill in the first group, and leave the rest zeroed. Both give false after an error. */
bool film_start(Film *film);
/* Records until it is complete, or until soon after the deadline. */
bool film_advance(Film *film, double deadline);

#endif

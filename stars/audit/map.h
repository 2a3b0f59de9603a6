/* The map of every kind of job at every input that it can reach, which the audit's files share. */
#ifndef AUDIT_MAP_H
#define AUDIT_MAP_H

#include "audit.h"

#include <orrery/roles.h>

#define ANY_PRIORITY INT64_MIN

/* What the wiring tells of a job. */
typedef struct {
    int64_t priority;
    int32_t job_class;
    unsigned forks;  /* that it is inside */
    bool blocks;     /* it keeps a server until it is admitted */
    bool is_request; /* of a Call or of web servers */
    bool is_value;   /* as a Clock or a Counter sends */
} Traits;

typedef enum {
    WAY_ONWARD,   /* the job goes on, or a copy of it */
    WAY_RECEIPT,  /* a copy tells that it was admitted */
    WAY_ERRAND,   /* a copy goes out, while the job waits */
    WAY_OBSCURE,  /* it may cause some other particle to leave */
    WAY_MERGED,   /* it ends in a batch that stands for several */
    WAY_STRANDED, /* it waits for an errand or a piece that is lost */
    WAY_END,      /* it ends, or stays for ever */
} WayKind;

typedef enum {
    BY_CHANCE,      /* in time some job takes it */
    BY_DATA,        /* that depends on what a job carries */
    BY_COINCIDENCE, /* only a run can tell */
} WayChoice;

/* What can become of a job at a star. It goes along all of the way's edges at once. */
typedef struct Way {
    WayKind kind;
    WayChoice choice;
    const char *output; /* NULL if it does not leave */
    const char *fate;   /* then: "which swallows ..." */
    double places;      /* it is taken only if more jobs than this can be at the star */
    double quota;       /* or only if fewer than this can; 0 for no such condition */
    const char *needs;  /* an input that something must reach for it to be taken, or NULL */
    const char *unless; /* one that nothing may reach */

    bool is_open;
    struct Visit *from;
    struct WayEdge *edges;
    struct Way *next;
} Way;

typedef struct WayEdge {
    Way *way;
    struct Visit *to;
    size_t slot;                       /* of the output */
    struct WayEdge *next, *next_entry; /* of its way; into its visit */
} WayEdge;

/* Searches mark visits with a number of their own, so none has to clear up after another. */
typedef enum { MARK_SEEN, MARK_RETURNS, MARK_SHARED, MARK_ROUTE, MARK_CERTAIN, MARK_CROWD, MARK_KINDS } MarkKind;

/* One kind of job at one input. */
typedef struct Visit {
    Site *site;
    const char *input; /* "" where it is made */
    Traits traits;
    Way *ways, *last_way;
    WayEdge *entries;
    struct Visit *next; /* at its site */
    bool is_possible, is_certain;
    unsigned marks[MARK_KINDS];
    unsigned pieces; /* of a Fork, while a crowd is counted: those that lead to it */
} Visit;

typedef VECTOR(Visit *) Visits;

/* As in audit_web_requests(). */
typedef struct {
    Site *pool;
    double clients, each;
} WebAskers;

/* A star. */
struct Site {
    const OrrBlock *block;
    Visit *visits;
    double supply; /* the most jobs that it makes, or has out at once */
    double crowd;  /* the most jobs that can be at it; 0 until that is asked */
    double pieces; /* of a Fork, while a crowd is counted */
    unsigned crowd_mark, passed_mark;
    RoundTrip *trip;
    const RoundTrip *latest_trip; /* on whose route it lies */
    bool strands;                 /* jobs are certain to wait for ever for what it sent out */
    bool may_strand;
    bool has_quorum; /* of a Fork: its Join does not need every piece */

    void *star;        /* if it has enrolled */
    double room;       /* for jobs at once, if one more is an error; else 0 */
    bool is_signalled; /* a Server whose `set_servers` is wired */
    bool is_keyed;     /* a Switch by class or priority */
    const size_t *class_slots;
    size_t numbered_slots;
    const ClassWeights *weights; /* if they go by class */
    UnitLimits limits;           /* a resource has only `most_keepers` */
    bool is_release;
    const OrrResources *gives;
    bool is_impatient;               /* web clients */
    VECTOR(int32_t) request_classes; /* of web servers */
    VECTOR(WebAskers) askers;

    VECTOR(const OrrParticle *) particles; /* at the end */
};

typedef struct {
    void *star;
    const char *param;
    const OrrClassRandom *laws;
} ClassCheck;

typedef struct {
    void *star;
    bool *gets_only_jobs, *passes_them_on;
} JobQuestion;

typedef struct {
    uint64_t key;
    Whereabouts whereabouts;
    uint64_t ticket; /* of an errand */
} StockEntry;

/* In order of key. */
typedef VECTOR(StockEntry) StockIndex;

struct Audit {
    void *star; /* owns the memory */
    Site *sites;
    size_t site_count;
    Visits visits, crowd_list;
    VECTOR(uint64_t *) pages; /* hold the visits, ways and edges */
    size_t words_left;
    unsigned latest_mark;
    int64_t steps, crowd_steps; /* that the searches have taken; counting crowds is apart */
    VECTOR(ClassCheck) class_checks;
    VECTOR(JobQuestion) job_questions;

    bool has_taken_stock, has_stock;
    StockIndex tickets, marks, errands;
};

/* Searches can take time quadratic in the model's size, so they give up in the end. */
enum { MOST_STEPS = 50000000, MOST_CROWD_STEPS = 5000000 };

static inline bool audit_is_exhausted(const Audit *audit)
{
    return audit->steps > MOST_STEPS;
}

static inline Site *site_of(const Audit *audit, const OrrBlock *star)
{
    return &audit->sites[orr_block_index(star)];
}

static inline bool site_is(const Site *site, const char *class_name)
{
    return orr_has_class(site->block, class_name);
}

static inline bool visit_is_at(const Visit *visit, const char *input)
{
    return strcmp(visit->input, input) == 0;
}

static inline bool is_waiting_place(const OrrBlock *star)
{
    return orr_has_role(star, ORR_ROLE_QUEUE) || strcmp(orr_block_class(star), "Pool") == 0;
}

/* Marks it and adds it to the list, unless it has that mark. */
static inline void visit_reach(Audit *audit, Visits *list, Visit *visit, MarkKind kind, unsigned mark)
{
    audit->steps++;
    if (visit->marks[kind] == mark)
        return;
    visit->marks[kind] = mark;
    STAR_PUSH(audit->star, *list, visit);
}

/* ---- audit.c ---- */

/* In setup. */
Audit *audit_of(void *star);

/* ---- map.c ---- */

#define ALL_SLOTS SIZE_MAX

/* Among a star's connections, where those of one output or slot stand together. */
typedef struct {
    size_t first, end;
} WireRange;

/* Searches from connection `from` on. */
WireRange find_wires(const OrrBlock *star, size_t from, const char *output, size_t slot);

void map_draw(Audit *audit);
/* Zeroed memory for a small part of the map, which lasts until that is discarded. */
void *map_alloc(Audit *audit, size_t size);
void map_discard(Audit *audit);
Visit *map_visit(Audit *audit, Site *site, const char *input, Traits traits);
/* Adds a way along these wires, on which the job has these traits. */
void map_add_wires(Audit *audit, Visit *from, Way way, WireRange wires, Traits traits);
/* The same along one slot of its output, or ALL_SLOTS. */
void map_add_way(Audit *audit, Visit *from, Way way, size_t slot, Traits traits);

/* ---- ways.c: what each class of star does with a job ---- */

void ways_add_origin(Audit *audit, Site *site);
void ways_add(Audit *audit, Visit *visit);
/* The slot that a Switch by key has for the job, SIZE_MAX if none. False if the job's key is unknown. */
bool switch_slot(const Site *site, Traits traits, size_t *slot);
/* The star at the end of an output's first wire, or NULL. */
const OrrBlock *first_receiver(const OrrBlock *star, const char *output);

/* ---- crowd.c ---- */

/* NaN once counting has taken too long. */
double site_crowd(Audit *audit, Site *site);
/* Lowers the supply of web servers to what their clients can ask at once. */
void bound_web_requests(Audit *audit, Site *servers);

/* ---- survey.c ---- */

void survey_round_trips(Audit *audit);

/* ---- foresight.c ---- */

void foresee_failures(Audit *audit);

#endif

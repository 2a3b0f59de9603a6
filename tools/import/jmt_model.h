/* What JMT's two formats are read into. Times and other settings are already expressions of Orrery's. */
#ifndef IMPORT_JMT_MODEL_H
#define IMPORT_JMT_MODEL_H

#include "jmt.h"

#include "base/map.h"
#include "base/text.h"
#include "model/xml.h"

enum { JMT_MOST_NODES = 2000, JMT_MOST_LINKS = 10000, JMT_MOST_CLASSES = 200, JMT_MOST_MEASURES = 10000 };

typedef struct JmtNode JmtNode;
typedef struct JmtRegion JmtRegion;
typedef VECTOR(JmtNode *) JmtNodes;

typedef struct {
    const char *label, *name; /* in the file, and in the universe */
    const XmlElement *element;
    size_t index;
    bool is_closed;
    bool is_changed; /* some node makes jobs of it from others, or others from it */
    bool is_started; /* a source makes jobs of it, or some are there at the start */
    double population, priority;
    const char *varied_population; /* an expression of the what-if's parameter, or NULL */
    JmtNode *reference;            /* where a closed class's cycle begins */
    double reference_visits;       /* to that node in one cycle, if JMVA gives them; otherwise 0 */
} JmtClass;

typedef struct {
    const char *text;
    double mean; /* NaN if it has none that is known here */
    bool is_exponential, is_formula;
    const char *rates, *transitions; /* of an MmppSource, in place of `text` */
} JmtLaw;

typedef enum {
    JMT_BY_CHANCE,
    JMT_IN_TURN,
    JMT_SHORTEST_QUEUE,
    JMT_SHORTEST_RESPONSE,
    JMT_FASTEST_SERVICE,
    JMT_LEAST_UTILIZATION,
} JmtRule;

/* One class at one node. */
typedef struct {
    bool arrives, leaves;
    double preload;
    JmtLaw time;        /* of service, or between arrivals */
    const char *source; /* the block that makes its jobs, at a source */
    const char *weight, *patience, *retrial;
    JmtRule rule;
    double sample;    /* how many queues are compared; 0 for all */
    double *shares;   /* by link: its weight, or at a fork its chance; NULL before the class is known to leave */
    double *pieces;   /* by link, at a fork */
    double *switches; /* by new class, at a class switch */
} JmtVisit;

typedef enum {
    JMT_SOURCE,
    JMT_SINK,
    JMT_STATION,
    JMT_DELAY,
    JMT_ROUTER,
    JMT_CLASS_SWITCH,
    JMT_FORK,
    JMT_JOIN,
    JMT_LOGGER,
    JMT_PLACE,
    JMT_TRANSITION,
} JmtKind;

typedef enum { JMT_DROPS, JMT_BLOCKS, JMT_RETRIES } JmtWhenFull;

/* The arcs between one mode of a transition and one node. */
typedef struct {
    JmtNode *node;
    double *tokens; /* by class */
} JmtArc;
typedef VECTOR(JmtArc) JmtArcs;

typedef struct {
    const char *label, *name;
    const char *time; /* NULL if it is immediate */
    double servers, priority, weight;
    JmtArcs takes, inhibitors, gives;
} JmtMode;

struct JmtNode {
    const char *label, *name;
    const XmlElement *element;
    JmtKind kind;
    JmtVisit *visits; /* by class */
    JmtNodes links;
    JmtRegion *region;
    bool is_reached, has_position;
    size_t rank; /* its place in `reached` */
    double x, y;

    double servers, capacity; /* the second counts those in service too; at a fork, jobs between it and its join */
    JmtWhenFull when_full;
    const char *discipline, *balk, *speed; /* each may be NULL */
    bool is_preemptive;
    double quorum;          /* of a join; 0 for all */
    double *class_capacity; /* of a place */
    VECTOR(JmtMode) modes;
    JmtNodes joins; /* of a fork */

    /* How it is built. */
    bool is_measured, is_population, is_blocking;
    const char *meter;         /* a station that takes no time, where the node's own block cannot count or block */
    const char *orbit;         /* where jobs wait to try again */
    const char *permit, *gate; /* of a fork: a resource of which each job holds one, and where it takes that */
    const char *waiting_door, *dropping_door; /* where jobs from outside its region take their places in that */
    const char *entry, *outer_entry;          /* its first block, from within its region and from without */
    JmtNode *forward;                         /* where all its jobs go, if it needs no block */
    Strings exits;
};

typedef struct {
    const char *name; /* of its resource */
    double units;
} JmtLimit;

struct JmtRegion {
    const char *label, *name;
    const XmlElement *element;
    const char *needs; /* NULL if it limits nothing */
    bool *drops;       /* by class */
    bool goes_by_class;
    VECTOR(JmtLimit) limits;
};

typedef struct {
    const char *name, *type;
    const XmlElement *element;
    JmtNode *node; /* with `region`, NULL for the whole system */
    const JmtRegion *region;
    const JmtClass *job_class; /* NULL for all */
    const JmtMode *mode;
} JmtMeasure;

typedef struct {
    const char *name, *value;
} JmtParameter;

typedef struct {
    Arena *arena;
    Diagnostics *diagnostics;
    const JmtFile *file;
    const char *description;
    VECTOR(JmtClass *) classes;
    JmtNodes nodes;
    JmtNodes reached; /* in the order in which jobs come to them */
    VECTOR(JmtRegion *) regions;
    VECTOR(JmtMeasure) measures;
    VECTOR(JmtParameter) parameters;
    Map classes_by_label, nodes_by_label, names;
    size_t link_count;
    const char *sweep;                 /* the options of `orrery sweep`, or NULL */
    double replications;               /* of a what-if over seeds, or 0 */
    double longest_time;               /* the greatest mean of any law */
    double time_taken, time_permitted; /* by JMT's own run, and by the file; 0 if it does not say */
} JmtModel;

/* ---- jmt_model.c ---- */

#define EACH_CHILD(child, parent, tag)                                                         \
    for (const XmlElement *child = jmt_next((parent) ? (parent)->children : NULL, tag); child; \
         child = jmt_next(child->next, tag))
/* The element itself or its first later sibling of that name. */
const XmlElement *jmt_next(const XmlElement *element, const char *tag);

/* Each reports, and gives false. The first is for what JMT can do and Orrery cannot; the second for a damaged file. */
bool jmt_refuse(JmtModel *model, const XmlElement *element, const char *format, ...) ORR_PRINTF(3, 4);
bool jmt_fault(JmtModel *model, const XmlElement *element, const char *format, ...) ORR_PRINTF(3, 4);
/* A number from `least` to `most`; `least` after an error. */
double jmt_parse(JmtModel *model, const XmlElement *element, const char *text, double least, double most);
/* The attribute, or "". */
const char *jmt_attribute(const XmlElement *element, const char *name);
/* An attribute that is a number of 0 or more, or else 0. */
double jmt_optional_number(const XmlElement *element, const char *name);

/* A name for a block, class or parameter that is like `label`, and that nothing else has. */
const char *jmt_name(JmtModel *model, const char *label);
/* The name of a further block that serves a node. */
const char *jmt_name_beside(JmtModel *model, const JmtNode *node, const char *job);
const char *jmt_number(JmtModel *model, double value);
const char *jmt_seconds(JmtModel *model, double value);
const char *jmt_joined(JmtModel *model, Strings items);
/* One value if all that are not NULL are the same, and otherwise a list by class. NULL if all are. */
const char *jmt_by_class(JmtModel *model, const char *const *values);

/* These give NULL after an error. All classes must be added before the first node. */
JmtClass *jmt_add_class(JmtModel *model, const XmlElement *element);
JmtNode *jmt_add_node(JmtModel *model, const XmlElement *element, const char *label, JmtKind kind);
JmtClass *jmt_class_named(JmtModel *model, const XmlElement *element, const char *label);
JmtNode *jmt_node_named(JmtModel *model, const XmlElement *element, const char *label);
/* The number of links, if there is none to `to`. */
size_t jmt_link_index(const JmtNode *from, const JmtNode *to);
void jmt_add_link(JmtModel *model, const XmlElement *element, JmtNode *from, JmtNode *to);
/* Notes that jobs of the class come to the node. False if that was known. */
bool jmt_arrive(JmtModel *model, JmtNode *node, size_t job_class);
bool jmt_add_measure(JmtModel *model, JmtMeasure measure);
/* Whether any job takes the link. */
bool jmt_is_used(const JmtModel *model, const JmtNode *node, size_t link);
size_t jmt_arriving_classes(const JmtModel *model, const JmtNode *node);
bool jmt_has_kind(const JmtModel *model, JmtKind kind);

/* ---- Reading ---- */

void jsim_read(JmtModel *model, const XmlElement *root);
void jmva_read(JmtModel *model, const XmlElement *root);

typedef enum { JMT_VARY_ARRIVALS, JMT_VARY_SERVICE, JMT_VARY_CUSTOMERS, JMT_VARY_MIX } JmtVaried;

/* Without a class, the values are factors on those of all classes. Those of a mix are the class's share. */
typedef struct {
    JmtVaried varied;
    const XmlElement *element;
    JmtClass *job_class;
    JmtNode *node;
    VECTOR(double) values;
} JmtWhatIf;

/* Gives the model a parameter for what is varied, and the sweep over it. */
void jmt_vary(JmtModel *model, const JmtWhatIf *what_if);
void jsim_read_what_if(JmtModel *model, const XmlElement *parametric);

JmtLaw jmt_exponential(JmtModel *model, double mean);

#endif

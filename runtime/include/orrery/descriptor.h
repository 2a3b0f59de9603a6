/* The descriptor of a star: the one place that names its parameters, ports, timers and metrics.
 * Descriptors only grow at their ends, and carry their sizes, so a plug-in keeps loading in later releases. */
#ifndef ORRERY_DESCRIPTOR_H
#define ORRERY_DESCRIPTOR_H

#include <orrery/statistics.h>

#include <stdbool.h>
#include <stddef.h>

/* ---- Fields that the engine fills in. Besides these: double, int64_t, bool, const char *, OrrSymbol, and an enum
 * for a choice. ---- */

typedef struct {
    struct OrrWire *wire;
} OrrOutput;

/* An output as wide as its wiring. Numbered slots come first; slots with labels follow, in order of name. */
typedef struct {
    OrrOutput *slots;
    size_t count;
    const char *const *labels; /* NULL for a numbered slot */
} OrrBus;

/* Any number of pending wake-ups that share one handler. */
typedef struct {
    struct OrrAlarm *alarm;
} OrrTimer;

/* A constant or a distribution, with a random stream of its own. */
typedef struct {
    struct OrrSampler *sampler;
} OrrRandom;

/* One distribution for all jobs, or one for each class: [gold: exponential(1s), default: 2s]. */
typedef struct {
    OrrRandom *of; /* indexed by a particle's job_class */
} OrrClassRandom;

/* A single value stands for a list of one. */
typedef struct {
    const double *items;
    size_t count;
} OrrList;

typedef struct {
    const OrrList *rows;
    size_t count;
} OrrMatrix;

typedef struct {
    const OrrSymbol *items;
    size_t count;
} OrrSymbols;

/* An instance of an OrrModuleClass, chosen by name: queue="red", or queue="red(weight: 0.002)". */
typedef struct {
    const void *operations;
    void *state; /* accepted wherever a star is */
    const char *name;
} OrrModule;

typedef struct {
    const OrrModule *items;
    size_t count;
} OrrModules;

/* An expression that may read a particle's fields: see <orrery/formula.h>. A unit of "" asks for a plain number. */
typedef struct {
    struct OrrProgram *program;
} OrrFormula;

/* Formulas for some of a particle's fields: [priority: 1, size: 2 * job.size]. */
typedef struct {
    struct OrrProgram *programs;
    size_t count;
} OrrAssignments;

/* One number, or lists of them to any depth, with or without labels: [A: [1, 2], default: 3]. The star checks the
 * shape. If the parameter has a `family`, every label but `default` becomes one of its symbols. */
typedef struct OrrNested {
    const char *label; /* in the list that holds it, or NULL */
    bool is_list;
    const struct OrrNested *items;
    size_t count;
    double number;       /* NaN unless it is one constant */
    OrrFormula *formula; /* for each single value of a `per_particle` parameter, constant or not; otherwise NULL */
} OrrNested;

typedef struct {
    const struct OrrBlock *resource;
    OrrClassRandom amount; /* its `of` is NULL if the resource is only named */
} OrrResourceAmount;

/* Resources with amounts, [bed: 1, nurse: [red: 2, default: 1]], or without, [bed]. One may come more than once. */
typedef struct {
    const OrrResourceAmount *items;
    size_t count;
} OrrResources;

typedef enum {
    ORR_TYPE_NONE,
    ORR_TYPE_NUMBER,
    ORR_TYPE_INTEGER, /* `inf` arrives as INT64_MAX, where the range allows it */
    ORR_TYPE_BOOLEAN,
    ORR_TYPE_TEXT,
    ORR_TYPE_CHOICE,
    ORR_TYPE_SYMBOL,
    ORR_TYPE_SYMBOLS,
    ORR_TYPE_RANDOM,
    ORR_TYPE_CLASS_RANDOM,
    ORR_TYPE_LIST,
    ORR_TYPE_MATRIX,
    ORR_TYPE_MODULE,
    ORR_TYPE_MODULES,
    ORR_TYPE_OUTPUT,
    ORR_TYPE_BUS,
    ORR_TYPE_TIMER,
    ORR_TYPE_COUNT,
    ORR_TYPE_TALLY,
    ORR_TYPE_LEVEL,
    ORR_TYPE_HISTOGRAM,
    ORR_TYPE_GAUGE,
    ORR_TYPE_FORMULA,
    ORR_TYPE_ASSIGNMENTS,
    ORR_TYPE_ANSWER,
    ORR_TYPE_NESTED,
    ORR_TYPE_RESOURCES,
} OrrType;

typedef struct {
    uint32_t offset;
    OrrType type;
} OrrField;

/* clang-format off */
#define ORR_FIELD(Struct, member) {(uint32_t)offsetof(Struct, member), _Generic(((Struct *)0)->member, \
    double: ORR_TYPE_NUMBER,               \
    int64_t: ORR_TYPE_INTEGER,             \
    bool: ORR_TYPE_BOOLEAN,                \
    const char *: ORR_TYPE_TEXT,           \
    unsigned: ORR_TYPE_CHOICE,             \
    OrrSymbol: ORR_TYPE_SYMBOL,            \
    OrrSymbols: ORR_TYPE_SYMBOLS,          \
    OrrRandom: ORR_TYPE_RANDOM,            \
    OrrClassRandom: ORR_TYPE_CLASS_RANDOM, \
    OrrList: ORR_TYPE_LIST,                \
    OrrMatrix: ORR_TYPE_MATRIX,            \
    OrrModule: ORR_TYPE_MODULE,            \
    OrrModules: ORR_TYPE_MODULES,          \
    OrrFormula: ORR_TYPE_FORMULA,          \
    OrrAssignments: ORR_TYPE_ASSIGNMENTS,  \
    OrrNested: ORR_TYPE_NESTED,            \
    OrrResources: ORR_TYPE_RESOURCES,      \
    OrrOutput: ORR_TYPE_OUTPUT,            \
    OrrBus: ORR_TYPE_BUS,                  \
    OrrTimer: ORR_TYPE_TIMER,              \
    OrrCount: ORR_TYPE_COUNT,              \
    OrrTally: ORR_TYPE_TALLY,              \
    OrrLevel: ORR_TYPE_LEVEL,              \
    OrrHistogram: ORR_TYPE_HISTOGRAM,      \
    OrrGauge: ORR_TYPE_GAUGE,              \
    OrrAnswer: ORR_TYPE_ANSWER)}
/* clang-format on */

/* ---- The parts of a descriptor ---- */

typedef struct {
    const char *name;
    OrrField field;
    const char *unit;  /* "s", "B", "bit/s", "1/s" or NULL; values arrive in it */
    const char *value; /* the default, as a user would write it; without one the parameter is required */
    const char *range; /* an interval such as "(0, inf]"; it holds for each item of a list */
    const char *doc;
    bool optional;       /* may be left out with no default: see orr_given() */
    const char *choices; /* a choice's words, "fifo lifo", in the order of its enum */
    const char *family;  /* a symbol's or module's family, such as "job_class" or "queue" */
    const char *stream;  /* names the random stream, if not `name`: "line.service" draws as the inner star would */
    bool per_particle;   /* a random time that may be a formula too: see orr_draw_time_for() */
    const char *group;   /* a galaxy can declare and pass on all the parameters of a group at once: see <params> */
    const char *example; /* what an editor gives a new block, if neither a default nor the unit and range would do */
    bool joined_later;   /* off at 0 or false, and new to a released group: it yields its name to a model's own */
    bool on_demand;      /* modules that get their state only from orr_module(); a list of them goes by job class */
    const char *unless;  /* it is not required where the text parameter of this name is given */
} OrrParam;

/* What a star does with one parameter of the class that it implements. The unit, default, range, choices, family and
 * doc are that class's. A parameter that has no binding is refused when a model sets it. */
typedef struct {
    const char *name;
    OrrField field;      /* where the value goes; none in ORR_IRRELEVANT() and ORR_IGNORED() */
    const char *note;    /* added to the doc: what this star makes of it */
    const char *range;   /* only if this star's differs */
    const char *stream;  /* as in OrrParam, and not inherited */
    bool per_particle;   /* likewise */
    bool required;       /* although the class has a default, or lets it be left out */
    const char *warning; /* see ORR_IGNORED() */
    bool on_demand;      /* as in OrrParam, and not inherited */
} OrrBinding;

/* clang-format off */
/* A parameter that cannot change this star's answer. Other members may follow the name. */
#define ORR_IRRELEVANT(...) {.name = __VA_ARGS__}
/* One that would, but is accepted with a warning when it is off its default. In the warning, {} stands for the value. */
#define ORR_IGNORED(parameter, ...) {.name = parameter, .warning = __VA_ARGS__}
/* clang-format on */

/* Simultaneous particles reach a star in the order in which its inputs are declared. */
typedef struct {
    const char *name;
    void (*receive)(void *star, OrrParticle *particle);
    const char *doc;
    bool bus; /* as wide as its wiring: see orr_input_slot() */
} OrrInputPort;

typedef struct {
    const char *name;
    OrrField field;
    bool delayed;  /* never answers an input in the same microstep, so it may close a loop */
    bool optional; /* draws no warning when it is left unwired */
    const char *doc;
} OrrOutputPort;

/* What a wake-up carries back to its star. */
typedef union {
    uint64_t number;
    void *pointer;
} OrrTag;

typedef struct {
    OrrField field;
    void (*expire)(void *star, OrrTag tag);
} OrrTimerSlot;

typedef enum {
    ORR_USUAL,  /* a count's total; the mean of a tally, histogram or level; a gauge, answer or number as it is */
    ORR_RATE,   /* a count per second */
    ORR_RATIO,  /* `field` divided by `over`: counts, tallies' counts, or levels' areas */
    ORR_NUMBER, /* how many observations a tally or histogram holds */
    ORR_MIN,
    ORR_MAX,
    ORR_QUANTILE, /* of a histogram */
    ORR_CV,       /* a tally's or histogram's standard deviation over its mean */
    ORR_INITIAL,  /* a level when the warm-up ended */
    ORR_FINAL,    /* a level now */
} OrrStatistic;

typedef struct {
    const char *name;
    OrrField field;
    OrrStatistic statistic;
    OrrField over;
    double quantile;
    const char *unit; /* "s", "B", "bit/s", "1/s", "%" for a fraction from 0 to 1, or NULL */
    const char *doc;
    bool whole;                      /* a histogram of whole numbers: its quantiles are not interpolated */
    bool detail;                     /* left out of the default table */
    double (*instant)(void *record); /* its value right now, for transient studies; a level needs none */
    double least_count;              /* a quantile of fewer observations is undefined */
} OrrMetric;

#define ORR_ARRAY_OF(Item) \
    struct {               \
        const Item *items; \
        size_t count;      \
        size_t item_size;  \
    }
typedef ORR_ARRAY_OF(OrrParam) OrrParams;
typedef ORR_ARRAY_OF(OrrBinding) OrrBindings;
typedef ORR_ARRAY_OF(OrrInputPort) OrrInputs;
typedef ORR_ARRAY_OF(OrrOutputPort) OrrOutputs;
typedef ORR_ARRAY_OF(OrrTimerSlot) OrrTimers;
typedef ORR_ARRAY_OF(OrrMetric) OrrMetrics;

/* Tells the block reference, and formulas that read levels, of metrics that a star adds in setup. */
typedef struct {
    const OrrMetrics *metrics; /* NULL for all that are listed before */
    const char *name;          /* with * for each one's own: "*", "*[CLASS]", "flow[A:B].*" */
    const char *when;          /* "with `target`", or NULL for always */
    const char *unit_of;       /* a formula parameter, if they take its unit */
} OrrAddition;

typedef ORR_ARRAY_OF(OrrAddition) OrrAdditions;

/* clang-format off */
#define ORR_ARRAY(Item, ...) {(const Item[]){__VA_ARGS__}, sizeof((const Item[]){__VA_ARGS__}) / sizeof(Item), sizeof(Item)}
/* clang-format on */
#define ORR_PARAMS(...) ORR_ARRAY(OrrParam, __VA_ARGS__)
#define ORR_BINDINGS(...) ORR_ARRAY(OrrBinding, __VA_ARGS__)
#define ORR_INPUTS(...) ORR_ARRAY(OrrInputPort, __VA_ARGS__)
#define ORR_OUTPUTS(...) ORR_ARRAY(OrrOutputPort, __VA_ARGS__)
#define ORR_TIMERS(...) ORR_ARRAY(OrrTimerSlot, __VA_ARGS__)
#define ORR_METRICS(...) ORR_ARRAY(OrrMetric, __VA_ARGS__)
#define ORR_ADDITIONS(...) ORR_ARRAY(OrrAddition, __VA_ARGS__)

/* The three ways to answer a model. They combine as flags. */
typedef enum { ORR_SIMULATION = 1, ORR_ANALYTIC = 2, ORR_TFA = 4 } OrrMethod;

typedef struct {
    const char *name;
    const char *doc;
    size_t size;
    OrrParams params;
    OrrInputs inputs;
    OrrOutputs outputs;
    OrrTimers timers;
    OrrMetrics metrics;

    /* All optional. */
    void (*setup)(void *star);        /* at load time: checks parameters, adds metrics. It sends nothing. */
    void (*start)(void *star);        /* at time 0 */
    void (*after_inputs)(void *star); /* see orr_call_after_inputs() */
    void (*settle)(void *star);       /* brings statistics up to now, before each reset or reading */
    void (*reset)(void *star);        /* the warm-up has ended: clears statistics that are no metric's field */
    void (*finish)(void *star); /* once for each setup, however the run ends: frees what the engine does not own */

    unsigned methods;     /* the OrrMethods that it works under; 0 means simulation alone */
    const char *replaces; /* a class to stand in for without sharing its declarations; prefer `implements` */
    const char *symbol;   /* in diagrams, such as "source", "queue", "server", "sink" or "switch"; may be NULL */

    /* Optional: once every star's setup has succeeded. It may do whatever setup may. */
    void (*after_setup)(void *star);
    OrrAdditions added_metrics;

    const char *role; /* what other blocks know it by, whatever its name: see orr_block_role(). May be NULL. */

    /* The star or galaxy that declares its interface. It stands in for that class under those of its methods which the
     * class lacks, and in a simulation it is a galaxy's twin. Its parameters are its `bindings`, then any `params` of
     * its own. Its symbol, its role and the docs of its ports default to the class's, and so do the unit and doc of a
     * metric that has no doc, if the class is a star. */
    const char *implements;
    OrrBindings bindings;

    const char *changeable; /* the parameters that may change during a run, "rate down": see <orrery/changes.h> */
} OrrStarClass;

/* An exchangeable part of a star, such as a queue discipline. Its family defines what `operations` points to. */
typedef struct {
    const char *family;
    const char *name;
    const char *doc;
    size_t size;
    OrrParams params;
    OrrMetrics metrics; /* reported as those of the star that holds it */
    const void *operations;
} OrrModuleClass;

/* Built-in stars and plug-ins register alike. */
typedef struct OrrRegistry OrrRegistry;
ORR_API void orr_register_star_sized(OrrRegistry *registry, const OrrStarClass *star_class, size_t size);
ORR_API void orr_register_module_sized(OrrRegistry *registry, const OrrModuleClass *module_class, size_t size);
/* `text` is the XML of <galaxy name="NAME">. Neither string is copied. A model's own NAME.xml goes first. */
ORR_API void orr_register_galaxy(OrrRegistry *registry, const char *name, const char *text);
#define orr_register_star(registry, star_class) orr_register_star_sized(registry, star_class, sizeof(OrrStarClass))
#define orr_register_module(registry, module) orr_register_module_sized(registry, module, sizeof(OrrModuleClass))

#endif

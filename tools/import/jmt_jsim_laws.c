/* JSIM's distributions and load-dependent times, as expressions. JMT has no unit of time, so its 1 is a second. */
#include "jmt_jsim.h"

#include "base/file.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>

#define LEAST 1e-100
#define MOST 1e100
enum { MOST_PHASES = 50, MOST_RANGES = 50 };

typedef struct {
    JmtModel *model;
    const JmtNode *node;
    const XmlElement *arguments;
} LawReader;

static double positive(const LawReader *self, const char *name)
{
    return jsim_number(self->model, self->arguments, name, LEAST, MOST);
}

static double amount(const LawReader *self, const char *name)
{
    return jsim_number(self->model, self->arguments, name, 0, MOST);
}

static double chance(const LawReader *self, const char *name)
{
    return jsim_number(self->model, self->arguments, name, 0, 1);
}

ORR_PRINTF(3, 4) static JmtLaw law_of(const LawReader *self, double mean, const char *format, ...)
{
    va_list arguments;
    va_start(arguments, format);
    JmtLaw law = {arena_vformat(self->model->arena, format, arguments), mean};
    va_end(arguments);
    return law;
}

static JmtLaw read_exponential(const LawReader *self)
{
    return jmt_exponential(self->model, 1 / positive(self, "lambda"));
}

static JmtLaw read_deterministic(const LawReader *self)
{
    double time = amount(self, "t");
    return law_of(self, time, "%.12gs", time);
}

static JmtLaw read_erlang(const LawReader *self)
{
    double phases = positive(self, "r"), mean = phases / positive(self, "alpha");
    return law_of(self, mean, "erlang(%.12g, %.12gs)", phases, mean);
}

static JmtLaw read_gamma(const LawReader *self)
{
    double shape = positive(self, "alpha"), mean = shape * positive(self, "lambda");
    return law_of(self, mean, "gamma(%.12g, %.12gs)", shape, mean);
}

static JmtLaw read_pareto(const LawReader *self)
{
    double shape = positive(self, "alpha"), mean = positive(self, "k") * shape / (shape - 1);
    if (shape <= 1)
        jmt_refuse(self->model, self->arguments, "a Pareto distribution with no mean, at '%s'", self->node->label);
    return law_of(self, mean, "pareto(%.12g, %.12gs)", shape, mean);
}

static JmtLaw read_hyperexponential(const LawReader *self)
{
    double p = chance(self, "p"), first = 1 / positive(self, "lambda1"), second = 1 / positive(self, "lambda2");
    return law_of(self, p * first + (1 - p) * second, "hyperexp([%.12g, %.12g], [%.12gs, %.12gs])", p, 1 - p, first,
                  second);
}

static JmtLaw read_coxian(const LawReader *self)
{
    double onward = 1 - chance(self, "phi0");
    double first = 1 / positive(self, "lambda0"), second = 1 / positive(self, "lambda1");
    return law_of(self, first + onward * second, "coxian([%.12gs, %.12gs], [%.12g])", first, second, onward);
}

static JmtLaw read_uniform(const LawReader *self)
{
    double low = amount(self, "min"), high = amount(self, "max");
    return law_of(self, (low + high) / 2, "uniform(%.12gs, %.12gs)", low, high);
}

static JmtLaw read_normal(const LawReader *self)
{
    double mean = amount(self, "mean"), deviation = positive(self, "standardDeviation");
    return law_of(self, mean, "truncate(normal(%.12gs, %.12gs), 0, inf)", mean, deviation);
}

static JmtLaw read_lognormal(const LawReader *self)
{
    double variance = pow(positive(self, "sigma"), 2);
    double mean = exp(jsim_number(self->model, self->arguments, "mu", -200, 200) + variance / 2);
    return law_of(self, mean, "lognormal(%.12gs, %.12gs)", mean, mean * sqrt(expm1(variance)));
}

static JmtLaw read_weibull(const LawReader *self)
{
    double scale = positive(self, "alpha"), shape = positive(self, "r");
    return law_of(self, scale * tgamma(1 + 1 / shape), "weibull(%.12g, %.12gs)", shape, scale);
}

static JmtLaw read_poisson(const LawReader *self)
{
    double mean = positive(self, "mean");
    return law_of(self, mean, "poisson(%.12g) * 1s", mean);
}

static const char *quoted(Arena *arena, const char *text)
{
    Text result = {arena};
    for (; *text; text++)
        text_format(&result, *text == '\'' ? "%c'" : "%c", *text);
    return arena_format(arena, "'%s'", text_string(&result));
}

/* Its path is that of its author's machine, so only the last part counts. */
static JmtLaw read_replayer(const LawReader *self)
{
    Arena *arena = self->model->arena;
    const JmtFile *file = self->model->file;
    const char *name = jsim_value(jsim_part(self->arguments, "fileName"));
    for (const char *end = NULL; (end = strpbrk(name, "/\\"));)
        name = end + 1;
    const char *path = *name ? path_resolved(arena, path_beside(arena, file->path, name)) : NULL;
    if (*name && file_exists(path_beside(arena, file->model_path, name)))
        path = name;
    if (!path)
        report_error(self->model->diagnostics, CODE_CANNOT_READ, self->arguments->place,
                     "the Replayer of '%s' reads '%s'; put that file beside this one", self->node->label, name);
    return law_of(self, NAN, "replay(%s)", quoted(arena, path ? path : name));
}

typedef struct {
    size_t rows, columns;
    double cells[MOST_PHASES][MOST_PHASES];
} JsimPhases;

static const JsimPhases *read_phases(const LawReader *self, const char *name)
{
    JsimPhases *phases = ARENA_NEW(self->model->arena, JsimPhases, 1);
    const XmlElement *matrix = jsim_part(self->arguments, name);
    EACH_PART(row, matrix) {
        size_t column = 0;
        EACH_PART(cell, row) {
            if (phases->rows >= MOST_PHASES || column >= MOST_PHASES) {
                jmt_refuse(self->model, cell, "more than %d phases, at '%s'", MOST_PHASES, self->node->label);
                return phases;
            }
            phases->cells[phases->rows][column++] = jmt_parse(self->model, cell, jsim_value(cell), -MOST, MOST);
        }
        phases->columns = column;
        phases->rows += column > 0;
    }
    return phases;
}

static const char *list_of(JmtModel *model, const double *values, size_t count, const char *unit)
{
    Strings items = {0};
    for (size_t i = 0; i < count; i++)
        PUSH(model->arena, items, arena_format(model->arena, "%.12g%s", values[i], unit));
    return jmt_joined(model, items);
}

static const char *rates_of(JmtModel *model, const JsimPhases *phases)
{
    Strings rows = {0};
    for (size_t i = 0; i < phases->rows; i++)
        PUSH(model->arena, rows, list_of(model, phases->cells[i], phases->columns, "/s"));
    return jmt_joined(model, rows);
}

static JmtLaw read_phase_type(const LawReader *self)
{
    const JsimPhases *start = read_phases(self, "alpha");
    return law_of(self, NAN, "phase_type(%s, %s)", list_of(self->model, start->cells[0], start->columns, ""),
                  rates_of(self->model, read_phases(self, "T")));
}

static JmtLaw read_mmpp(const LawReader *self)
{
    double rates[] = {amount(self, "lambda0"), amount(self, "lambda1")};
    const char *transitions = arena_format(self->model->arena, "[[0/s, %.12g/s], [%.12g/s, 0/s]]",
                                           amount(self, "sigma0"), amount(self, "sigma1"));
    return (JmtLaw){"", NAN, .rates = list_of(self->model, rates, 2, "/s"), .transitions = transitions};
}

/* It is an MMPP if no arrival changes the phase. */
static JmtLaw read_map(const LawReader *self)
{
    const JsimPhases *arrivals = read_phases(self, "D1");
    double rates[MOST_PHASES];
    bool is_diagonal = true;
    for (size_t i = 0; i < arrivals->rows; i++) {
        rates[i] = arrivals->cells[i][i];
        for (size_t k = 0; k < arrivals->columns; k++)
            is_diagonal &= i == k || arrivals->cells[i][k] == 0;
    }
    if (!is_diagonal)
        jmt_refuse(self->model, self->arguments, "a MAP whose arrivals change its phase, at '%s'", self->node->label);
    return (JmtLaw){"", NAN, .rates = list_of(self->model, rates, arrivals->rows, "/s"),
                    .transitions = rates_of(self->model, read_phases(self, "D0"))};
}

static const struct LawKind {
    const char *type;
    JmtLaw (*read)(const LawReader *self);
    bool keeps_shape; /* when JMT gives it another mean */
    bool is_for_arrivals;
} law_kinds[] = {
    {"Exponential", read_exponential, .keeps_shape = true},
    {"DeterministicDistr", read_deterministic, .keeps_shape = true},
    {"ConstantDistr", read_deterministic, .keeps_shape = true},
    {"Erlang", read_erlang, .keeps_shape = true},
    {"GammaDistr", read_gamma, .keeps_shape = true},
    {"Pareto", read_pareto, .keeps_shape = true},
    {"HyperExp", read_hyperexponential},
    {"CoxianDistr", read_coxian},
    {"Uniform", read_uniform},
    {"Normal", read_normal},
    {"Lognormal", read_lognormal},
    {"Weibull", read_weibull},
    {"Poisson", read_poisson},
    {"Replayer", read_replayer},
    {"PhaseTypeDistr", read_phase_type},
    {"MMPP2Distr", read_mmpp, .is_for_arrivals = true},
    {"MAPDistr", read_map, .is_for_arrivals = true},
};

static const struct LawKind *kind_of(const XmlElement *distribution)
{
    for (size_t i = 0; i < COUNT_OF(law_kinds); i++)
        if (same(law_kinds[i].type, jsim_type(distribution)))
            return &law_kinds[i];
    return NULL;
}

/* A distribution is the part of `parent` at `index`, and its arguments are the next. */
static JmtLaw read_distribution(JmtModel *model, const JmtNode *node, const XmlElement *parent, size_t index,
                                JsimUse use)
{
    const XmlElement *distribution = jsim_part_at(parent, index), *arguments = jsim_part_at(parent, index + 1);
    const struct LawKind *kind = kind_of(distribution);
    if (!arguments) {
        jmt_fault(model, parent, "'%s' has no distribution here", node->label);
    } else if (!kind || (kind->is_for_arrivals && use != JSIM_ARRIVALS)) {
        jmt_refuse(model, distribution, "the distribution '%s' at '%s'%s", jmt_attribute(distribution, "name"),
                   node->label, kind ? ": only a source can have it" : "");
    } else {
        JmtLaw law = kind->read(&(LawReader){model, node, arguments});
        model->longest_time = fmax(model->longest_time, law.mean);
        return law;
    }
    return (JmtLaw){"0s"};
}

/* JMT's formula in n, with `jobs` for that. NULL if it has something that Orrery's lack. */
static const char *formula_in(Arena *arena, const char *formula, const char *jobs)
{
    Text text = {arena};
    for (size_t length = 0; *formula; formula += length) {
        char *end = NULL;
        length = strspn(formula, "abcdefghijklmnopqrstuvwxyz");
        const char *word = arena_substring(arena, formula, length);
        if (isdigit((unsigned char)*formula) || *formula == '.') {
            text_format(&text, "%.12g", strtod(formula, &end));
            length = (size_t)(end - formula);
        } else if (strchr("+-*/^() ", *formula)) {
            text_append(&text, formula, length = 1);
        } else if (length && word_index("n ln abs sqrt exp", word) >= 0) {
            text_add(&text, same(word, "n") ? jobs : same(word, "ln") ? "log" : word);
        } else {
            length = 0;
        }
        if (!length)
            return NULL;
    }
    return text_string(&text);
}

/* A range is its first number of jobs, a distribution, and perhaps a formula for the mean. */
static const char *range_time(JmtModel *model, const JmtNode *node, const XmlElement *range, const char *jobs)
{
    JmtLaw law = read_distribution(model, node, range, 1, JSIM_ANY_TIME);
    const struct LawKind *kind = kind_of(jsim_part_at(range, 1));
    const char *function = jsim_value(jsim_part(range, "function"));
    char *end = NULL;
    bool is_own_mean = fabs(strtod(function, &end) - law.mean) <= 1e-9 * law.mean && !*end;
    if (!kind || !*function || same(function, "null") || is_own_mean)
        return law.text;
    const char *mean = formula_in(model->arena, function, jobs);
    if (!mean || !kind->keeps_shape)
        jmt_refuse(model, range, "the load-dependent mean '%s' of the distribution %s at '%s'", function, kind->type,
                   node->label);
    else if (kind->read == read_deterministic)
        return arena_format(model->arena, "(%s) * 1s", mean);
    else if (law.is_exponential)
        return arena_format(model->arena, "exponential(1s) * (%s)", mean);
    else
        return arena_format(model->arena, "%s * (%s) / %.12g", law.text, mean, law.mean);
    return law.text;
}

/* JMT draws the time when service starts, by the jobs that are then there. A formula sees the level of a moment
 * earlier: with the job that has just left, or else without the one that has just come. */
static const char *jobs_present(JmtModel *model, const JmtNode *node)
{
    const char *value =
        arena_format(model->arena, "%s.in_system + (%s.queue_length > 0 ? -1 : 1)", node->name, node->name);
    for (size_t i = 0; i < model->parameters.count; i++)
        if (same(model->parameters.items[i].value, value))
            return model->parameters.items[i].name;
    const char *name = jmt_name_beside(model, node, "jobs");
    PUSH(model->arena, model->parameters, (JmtParameter){name, value});
    return name;
}

typedef struct {
    double from;
    const char *time;
} LoadRange;

static JmtLaw read_load_dependent(JmtModel *model, const JmtNode *node, const XmlElement *strategy)
{
    const char *jobs = jobs_present(model, node);
    const XmlElement *array = jsim_part_at(strategy, 0);
    VECTOR(LoadRange) ranges = {0};
    EACH_PART(range, array)
        PUSH(model->arena, ranges,
             (LoadRange){jsim_number(model, range, "from", 0, MOST), range_time(model, node, range, jobs)});
    if (ranges.count == 0 || ranges.count > MOST_RANGES) {
        jmt_refuse(model, strategy, "a load-dependent time with %zu ranges at '%s'; it may have from 1 to %d",
                   ranges.count, node->label, MOST_RANGES);
        return (JmtLaw){"0s"};
    }
    sort(ranges.items, ranges.count, sizeof *ranges.items, compare_numbers);
    Text text = {model->arena};
    for (size_t i = ranges.count - 1; i > 0; i--)
        text_format(&text, "%s >= %.12g ? %s : ", jobs, ranges.items[i].from, ranges.items[i].time);
    text_add(&text, ranges.items[0].time);
    return (JmtLaw){text_string(&text), NAN, .is_formula = true};
}

JmtLaw jsim_law(JmtModel *model, const JmtNode *node, const XmlElement *strategy, JsimUse use)
{
    const char *type = jsim_type(strategy);
    if (!strategy)
        jmt_fault(model, node->element, "'%s' has no time for a class that comes to it", node->label);
    else if (same(type, "ServiceTimeStrategy") || same(type, "Reneging"))
        return read_distribution(model, node, strategy, 0, use);
    else if (same(type, "LoadDependentStrategy") && use == JSIM_SERVICE)
        return read_load_dependent(model, node, strategy);
    else if (same(type, "DisabledServiceTimeStrategy"))
        jmt_refuse(model, strategy, "a class that can come to '%s', where its service is disabled", node->label);
    else if (!same(type, "ZeroServiceTimeStrategy"))
        jmt_refuse(model, strategy, "the %s of '%s'", type, node->label);
    return (JmtLaw){"0s"};
}

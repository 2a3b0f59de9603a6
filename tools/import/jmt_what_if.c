/* JMT's what-if analyses. What one varies becomes a parameter of the universe, and its steps a sweep over that. */
#include "jmt_jsim.h"

#include <math.h>

enum { MOST_STEPS = 1000, FEW_STEPS = 5, MANY_STEPS = 30 };

static void leave_out(JmtModel *model, const XmlElement *element, const char *reason)
{
    report_warning(model->diagnostics, CODE_NOT_MODELLED, element->place, "the what-if analysis is left out: %s",
                   reason);
}

static void sweep_over(JmtModel *model, const char *name, const double *values, size_t count, const char *unit)
{
    double step = (values[count - 1] - values[0]) / (double)(count - 1);
    bool is_round = strlen(jmt_number(model, step)) <= strlen("0.000125");
    bool is_range = step > 0 && count > (is_round ? FEW_STEPS : MANY_STEPS);
    for (size_t i = 0; is_range && i < count; i++)
        is_range = fabs(values[0] + (double)i * step - values[i]) < 1e-9 * step;
    Text text = {model->arena};
    text_format(&text, "--vary %s=", name);
    if (is_range)
        text_format(&text, "%.12g%s:%.12g%s:%.12g%s", values[0], unit, values[count - 1], unit, step, unit);
    for (size_t i = 0; !is_range && i < count; i++)
        text_format(&text, "%s%.6g%s", i ? "," : "", values[i], unit);
    model->sweep = text_string(&text);
}

static const char *add_parameter(JmtModel *model, const JmtWhatIf *what_if, const char *label, double value,
                                 const char *unit)
{
    const char *name = jmt_name(model, label);
    PUSH(model->arena, model->parameters, (JmtParameter){name, arena_format(model->arena, "%.12g%s", value, unit)});
    sweep_over(model, name, what_if->values.items, what_if->values.count, unit);
    return name;
}

static bool is_varied(const JmtWhatIf *what_if, const JmtNode *node, size_t job_class)
{
    return node->visits[job_class].arrives && (!what_if->job_class || what_if->job_class->index == job_class) &&
           (what_if->varied == JMT_VARY_ARRIVALS ? node->kind == JMT_SOURCE : node == what_if->node);
}

/* The laws that it varies; none if one of them has no mean. */
typedef VECTOR(JmtLaw *) JmtLaws;
static JmtLaws varied_laws(JmtModel *model, const JmtWhatIf *what_if)
{
    JmtLaws laws = {0};
    for (size_t i = 0; i < model->reached.count; i++) {
        for (size_t c = 0; c < model->classes.count; c++) {
            JmtLaw *law = &model->reached.items[i]->visits[c].time;
            if (!is_varied(what_if, model->reached.items[i], c) || law->mean == 0)
                continue;
            if (isnan(law->mean))
                return (JmtLaws){0};
            PUSH(model->arena, laws, law);
        }
    }
    return laws;
}

static void vary_times(JmtModel *model, const JmtWhatIf *what_if)
{
    Arena *arena = model->arena;
    bool is_rate = what_if->varied == JMT_VARY_ARRIVALS;
    JmtLaws laws = varied_laws(model, what_if);
    if (laws.count == 0 || (what_if->job_class && laws.count > 1)) {
        leave_out(model, what_if->element, "what it varies has no mean");
    } else if (!what_if->job_class) {
        const char *factor = add_parameter(model, what_if, is_rate ? "arrival_factor" : "service_factor", 1, "");
        for (size_t i = 0; i < laws.count; i++)
            laws.items[i]->text = arena_format(arena, "%s %c %s", laws.items[i]->text, is_rate ? '/' : '*', factor);
    } else {
        JmtLaw *law = laws.items[0];
        const char *mean =
            is_rate ? arena_format(arena, "1 / %s", add_parameter(model, what_if, "arrival_rate", 1 / law->mean, "/s"))
                    : add_parameter(model, what_if, "service_time", law->mean, "s");
        law->text = law->is_exponential ? arena_format(arena, "exponential(%s)", mean)
                                        : arena_format(arena, "%s * (%s / %.12gs)", law->text, mean, law->mean);
    }
}

/* All its jobs then start where the first of them did. */
static void set_population(JmtModel *model, JmtClass *job_class, const char *population)
{
    bool is_placed = false;
    for (size_t i = 0; i < model->reached.count; i++) {
        double *preload = &model->reached.items[i]->visits[job_class->index].preload;
        *preload = *preload > 0 && !is_placed ? job_class->population : 0;
        is_placed |= *preload > 0;
    }
    job_class->varied_population = population;
}

typedef VECTOR(JmtClass *) JmtClasses;
static JmtClasses populated_classes(JmtModel *model, double *total)
{
    JmtClasses classes = {0};
    for (size_t c = 0; c < model->classes.count; c++) {
        if (model->classes.items[c]->population > 0)
            PUSH(model->arena, classes, model->classes.items[c]);
        *total += model->classes.items[c]->population;
    }
    return classes;
}

static void vary_populations(JmtModel *model, const JmtWhatIf *what_if)
{
    Arena *arena = model->arena;
    double total = 0;
    JmtClasses classes = populated_classes(model, &total);
    JmtClass *own = what_if->job_class;
    if (own ? own->population == 0 : total == 0) {
        leave_out(model, what_if->element, "the class that it varies has no customers");
    } else if (what_if->varied == JMT_VARY_MIX && (!own || classes.count != 2)) {
        leave_out(model, what_if->element, "a mix needs two closed classes");
    } else if (what_if->varied == JMT_VARY_MIX) {
        const char *share =
            add_parameter(model, what_if, arena_format(arena, "%s_share", own->name), own->population / total, "");
        set_population(model, own, arena_format(arena, "round(%.12g * %s)", total, share));
        set_population(model, classes.items[classes.items[0] == own],
                       arena_format(arena, "%.12g - %s", total, own->varied_population));
    } else if (own) {
        set_population(model, own, add_parameter(model, what_if, "customers", own->population, ""));
    } else {
        const char *factor = add_parameter(model, what_if, "customer_factor", 1, "");
        for (size_t i = 0; i < classes.count; i++)
            set_population(model, classes.items[i],
                           arena_format(arena, "round(%.12g * %s)", classes.items[i]->population, factor));
    }
}

static bool has_steps(JmtModel *model, const JmtWhatIf *what_if)
{
    bool has = what_if->values.count >= 2 && what_if->values.count <= MOST_STEPS;
    if (!has)
        leave_out(model, what_if->element, arena_format(model->arena, "it must have from 2 to %d steps", MOST_STEPS));
    return has;
}

void jmt_vary(JmtModel *model, const JmtWhatIf *what_if)
{
    bool is_of_times = what_if->varied == JMT_VARY_ARRIVALS || what_if->varied == JMT_VARY_SERVICE;
    if (has_steps(model, what_if))
        (is_of_times ? vary_times : vary_populations)(model, what_if);
}

/* ---- JSIM's gives only the last value and the number of steps; the first is mostly the model's own. ---- */

static void take_steps(JmtModel *model, JmtWhatIf *what_if, double from, double to, bool are_whole)
{
    double steps = fmin(jmt_optional_number(jsim_part(what_if->element, "Steps"), "value"), MOST_STEPS);
    steps = floor(are_whole ? fmin(steps, fabs(to - from) + 1) : steps);
    for (size_t i = 0; steps > 1 && i < (size_t)steps; i++) {
        double value = from + (to - from) * (double)i / (steps - 1);
        PUSH(model->arena, what_if->values, are_whole ? floor(value + 1e-9) : value);
    }
}

static void read_time_steps(JmtModel *model, JmtWhatIf *what_if, double to)
{
    JmtLaws laws = varied_laws(model, what_if);
    double mean = laws.count ? laws.items[0]->mean : 1;
    if (what_if->job_class)
        take_steps(model, what_if, what_if->varied == JMT_VARY_ARRIVALS ? 1 / mean : mean, to, false);
    else
        take_steps(model, what_if, 1, to / 100, false);
}

static void read_customer_steps(JmtModel *model, JmtWhatIf *what_if, double to)
{
    double total = 0;
    populated_classes(model, &total);
    /* `To` counts the customers of all classes, even if only one grows. */
    double others = what_if->job_class ? total - what_if->job_class->population : 0;
    take_steps(model, what_if, total - others, to - others, true);
    for (size_t i = 0; !what_if->job_class && i < what_if->values.count; i++)
        what_if->values.items[i] /= total;
}

/* Of its servers, or of its capacity. JMT's capacity counts the servers, and a buffer does not. */
static void read_station_steps(JmtModel *model, JmtWhatIf *what_if, double from, double to, bool is_of_servers)
{
    const JmtNode *node = what_if->node;
    if (!node || !node->is_reached || node->kind != JMT_STATION || is_of_servers == (bool)isfinite(node->capacity)) {
        leave_out(model, what_if->element,
                  "it must vary the servers of a station with unlimited room, or the capacity of one with a limit");
        return;
    }
    double servers = is_of_servers ? 0 : node->servers;
    take_steps(model, what_if, fmax(from - servers, 0), fmax(to - servers, 0), true);
    if (has_steps(model, what_if))
        sweep_over(model, arena_format(model->arena, "%s.%s", node->name, is_of_servers ? "servers" : "buffer"),
                   what_if->values.items, what_if->values.count, "");
}

void jsim_read_what_if(JmtModel *model, const XmlElement *parametric)
{
    const char *type = jsim_type(parametric);
    JmtWhatIf what_if = {.element = parametric};
    if (!same(jmt_attribute(jsim_part(parametric, "Is single class"), "value"), "false"))
        what_if.job_class = map_get(&model->classes_by_label, jmt_attribute(jsim_part(parametric, "Class"), "value"));
    what_if.node = map_get(&model->nodes_by_label, jmt_attribute(jsim_part(parametric, "Station"), "value"));
    double from = jmt_optional_number(jsim_part(parametric, "From"), "value");
    double to = jmt_optional_number(jsim_part(parametric, "To"), "value");
    if (starts_with(type, "ArrivalRate") || starts_with(type, "ServiceTime")) {
        what_if.varied = starts_with(type, "ArrivalRate") ? JMT_VARY_ARRIVALS : JMT_VARY_SERVICE;
        read_time_steps(model, &what_if, to);
        jmt_vary(model, &what_if);
    } else if (starts_with(type, "NumberOfCustomer")) {
        what_if.varied = JMT_VARY_CUSTOMERS;
        read_customer_steps(model, &what_if, to);
        jmt_vary(model, &what_if);
    } else if (starts_with(type, "PopulationMix")) {
        what_if.varied = JMT_VARY_MIX;
        take_steps(model, &what_if, from, to, false);
        jmt_vary(model, &what_if);
    } else if (starts_with(type, "NumberOfServers") || starts_with(type, "TotalStationCapacity")) {
        read_station_steps(model, &what_if, from, to, starts_with(type, "NumberOfServers"));
    } else if (starts_with(type, "Seed")) {
        model->replications = floor(fmin(jmt_optional_number(jsim_part(parametric, "Steps"), "value"), MOST_STEPS));
    } else {
        leave_out(model, parametric, arena_format(model->arena, "Orrery has nothing for a %s", type));
    }
}

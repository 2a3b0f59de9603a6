/* Place: holds tokens, in the order in which they leave, in all and by class. */
#include "net.h"

/* clang-format off */
#define STOCK_METRICS ORR_METRICS( \
    {"tokens", ORR_FIELD(TokenStock, tokens), .doc = "Mean number of tokens"}, \
    {"tokens_max", ORR_FIELD(TokenStock, tokens), ORR_MAX, .detail = true, .doc = "Most tokens held for some time"}, \
    {"empty", ORR_FIELD(TokenStock, empty), .unit = "%", .doc = "Share of the time with no token"}, \
    {"throughput", ORR_FIELD(TokenStock, departures), ORR_RATE, .unit = "1/s", .detail = true, \
     .doc = "Tokens taken per second"}, \
    {"sojourn", ORR_FIELD(TokenStock, sojourn), .unit = "s", .detail = true, \
     .doc = "Mean time until a token is taken"}, \
    {"loss", ORR_FIELD(TokenStock, dropped), ORR_RATIO, ORR_FIELD(TokenStock, arrivals), .unit = "%", .detail = true, \
     .doc = "Share of the arriving tokens that found no room"})
/* clang-format on */

static const OrrMetrics class_metrics = STOCK_METRICS;

static void change_count(PetriPlace *self, TokenStock *stock, int64_t change)
{
    OrrTime now = orr_now(self);
    stock->count += change;
    orr_level_set(&stock->tokens, now, (double)stock->count);
    orr_level_set(&stock->empty, now, stock->count == 0);
    net_note_change(self->net, stock);
}

static void link_first(TokenStock *all, TokenStock *own, PetriToken *token)
{
    token->after = all->first;
    *(all->first ? &all->first->before : &all->last) = token;
    all->first = token;
    token->next_of_class = own->first;
    own->first = token;
}

static void link_last(TokenStock *all, TokenStock *own, PetriToken *token)
{
    token->before = all->last;
    *(all->last ? &all->last->after : &all->first) = token;
    all->last = token;
    *(own->first ? &own->last->next_of_class : &own->first) = token;
    own->last = token;
}

static void put(PetriPlace *self, PetriToken content)
{
    PetriNet *net = self->net;
    PetriToken *token = net->unused_tokens ? net->unused_tokens : orr_alloc(self, 1, sizeof *token);
    net->unused_tokens = token->next_of_class;
    *token = content;
    TokenStock *own = &self->classes[token->job_class];
    (self->discipline == TOKENS_LIFO ? link_first : link_last)(&self->all, own, token);
    change_count(self, &self->all, token->count);
    change_count(self, own, token->count);
}

/* The first of all is the first of its class too. */
static void remove_first_of_class(PetriPlace *self, PetriToken *token)
{
    *(token->before ? &token->before->after : &self->all.first) = token->after;
    *(token->after ? &token->after->before : &self->all.last) = token->before;
    self->classes[token->job_class].first = token->next_of_class;
    token->next_of_class = self->net->unused_tokens;
    self->net->unused_tokens = token;
}

OrrParticle *place_take(PetriPlace *place, int32_t job_class)
{
    PetriToken *token = place_stock(place, job_class)->first;
    OrrParticle *particle = token->particle;
    if (!particle) {
        particle = orr_particle(place);
        particle->created = 0;
        particle->job_class = token->job_class;
    }
    double stay = orr_seconds(place, orr_now(place) - token->entered);
    TokenStock *const stocks[] = {&place->all, &place->classes[token->job_class]};
    for (size_t i = 0; i < COUNT_OF(stocks); i++) {
        change_count(place, stocks[i], -1);
        orr_count(&stocks[i]->departures, 1);
        orr_tally(&stocks[i]->sojourn, stay);
    }
    if (--token->count == 0)
        remove_first_of_class(place, token);
    return particle;
}

static bool is_full(const TokenStock *stock)
{
    return stock->count + stock->promised >= stock->capacity;
}

/* A transition has made sure of the room for its tokens. */
static void receive(void *star, OrrParticle *particle)
{
    PetriPlace *self = star;
    TokenStock *own = &self->classes[particle->job_class];
    orr_count(&self->all.arrivals, 1);
    orr_count(&own->arrivals, 1);
    if (own->promised > 0) {
        own->promised--;
        self->all.promised--;
        self->net->tokens_under_way--;
    } else if (is_full(&self->all) || is_full(own)) {
        orr_count(&self->all.dropped, 1);
        orr_count(&own->dropped, 1);
        orr_drop(star, &self->dropped, particle);
        return;
    }
    put(self, (PetriToken){particle, 1, orr_now(star), particle->job_class});
    net_wake(self->net);
}

static void read_capacities(PetriPlace *self, size_t classes)
{
    const OrrNested *limits = &self->class_capacity;
    bool is_given = orr_given(self, "class_capacity");
    if (limits->count > 0 && !limits->items[0].label)
        orr_fail_as(self, "wrong-type", "class_capacity",
                    "'class_capacity' must be one number, or one for each class as in [red: 2, default: 5]");
    self->all.capacity = self->capacity;
    for (size_t number = 0; number < classes; number++) {
        const char *name = number ? orr_symbol_name(self, "job_class", number) : "0";
        const OrrNested *limit = limits->is_list ? item_for(limits, name) : is_given ? limits : NULL;
        self->classes[number].capacity = limit ? whole_number_of(self, "class_capacity", limit) : INT64_MAX;
        self->limits_classes |= self->classes[number].capacity < self->capacity;
    }
}

static void put_initial(PetriPlace *self, uint16_t job_class, const OrrNested *item)
{
    int64_t count = whole_number_of(self, "tokens", item);
    if (count == 0)
        return;
    if (self->all.count == 0)
        self->initial_class = job_class;
    put(self, (PetriToken){NULL, count, 0, job_class});
    if (self->all.count > self->all.capacity || count > self->classes[job_class].capacity)
        orr_fail_as(self, "parameter-conflict", "tokens", "it starts with more 'tokens' than it has capacity for");
}

static void setup(void *star)
{
    PetriPlace *self = star;
    size_t classes = orr_symbol_count(star, "job_class");
    self->net = net_join(star, (PetriNode){.place = self});
    self->classes = orr_alloc(star, classes, sizeof *self->classes);
    orr_level_set(&self->all.empty, 0, 1);
    for (size_t number = 1; number < classes; number++) {
        orr_add_metrics(star, &class_metrics, &self->classes[number], orr_symbol_name(star, "job_class", number));
        orr_level_set(&self->classes[number].empty, 0, 1);
    }
    read_capacities(self, classes);
    if (!self->initial.is_list)
        put_initial(self, 0, &self->initial);
    for (size_t i = 0; i < self->initial.count; i++)
        put_initial(self, class_of_label(star, "tokens", &self->initial.items[i]), &self->initial.items[i]);
    self->use = self->all.count > 0 ? HOLDS_SPARES : HOLDS_EITHER;
}

const OrrStarClass place_star = {
    .name = "Place",
    .doc = "A place of a Petri net: holds tokens, and any job as a token, until a Transition takes them.",
    .size = sizeof(PetriPlace),
    .params = ORR_PARAMS(
        {"tokens", ORR_FIELD(PetriPlace, initial), .value = "0", .range = "[0, 1e12]", .family = "job_class",
         .doc = "The tokens that it starts with: a number, or one for each class as in [red: 2, blue: 0]"},
        {"capacity", ORR_FIELD(PetriPlace, capacity), .value = "inf", .range = "[0, inf]",
         .doc = "The most tokens that it holds. A Transition waits for room; a job from any other block is dropped"},
        {"class_capacity", ORR_FIELD(PetriPlace, class_capacity), .range = "[0, inf]", .family = "job_class",
         .optional = true, .doc = "The same for each class, as in [red: 2, default: 5]"},
        {"discipline", ORR_FIELD(PetriPlace, discipline), .value = "fifo", .choices = "fifo lifo",
         .doc = "Which token is taken first"}),
    .inputs = ORR_INPUTS({"in", receive, .doc = "Tokens from Transitions, and jobs from any other block"}),
    .outputs =
        ORR_OUTPUTS({"out", ORR_FIELD(PetriPlace, out), .delayed = true, .optional = true,
                     .doc = "Arcs to Transitions. A token takes only the wire to the one that fires"},
                    {"dropped", ORR_FIELD(PetriPlace, dropped), .optional = true, .doc = "Jobs that found no room"}),
    .metrics = STOCK_METRICS,
    .added_metrics = ORR_ADDITIONS({NULL, "*[CLASS]", "for each job class"}),
    .setup = setup,
    .symbol = "place",
};

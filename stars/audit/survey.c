/* Follows each round trip on the map, and finds the ways out of it that never lead back. */
#include "map.h"

#include <math.h>

/* A trip from one visit. */
typedef struct {
    Audit *audit;
    TripKind kind;
    Visit *start;
    const Way *departure;
    RoundTrip *trip; /* for pieces and batches, NULL until their end is found */

    unsigned mark;
    Visits seen, homes, list;
    bool has_leak, has_certain_leak;
} Survey;

static const struct {
    const char *sender, *departure; /* a class, and its output */
    const char *home;               /* the input that ends the trip; `failed` does too */
} trip_kinds[] = {
    [TRIP_POPULATION] = {"Population", "out", "in"}, [TRIP_POOL] = {"Pool", "out", "release"},
    [TRIP_BLOCKING] = {"Server", "out", "release"},  [TRIP_BALANCER] = {"ShortestQueue", "out", "done"},
    [TRIP_CALL] = {"Call", "request", "reply"},      [TRIP_JOIN] = {"Fork", "out", "in"},
    [TRIP_UNBATCH] = {"Batch", "out", "in"},         [TRIP_WEB_REQUEST] = {"HttpServers", "request", "reply"},
};

static bool has_mark(const Survey *survey, const Visit *visit, MarkKind kind)
{
    return visit->marks[kind] == survey->mark;
}

static bool is_home(const Survey *survey, const Visit *visit)
{
    const Site *site = visit->site;
    if (!site->trip || site->trip->kind != survey->kind ||
        !(visit_is_at(visit, trip_kinds[survey->kind].home) || visit_is_at(visit, "failed")))
        return false;
    if (survey->kind == TRIP_JOIN)
        return visit->traits.forks == survey->start->traits.forks + 1;
    return site->trip == survey->trip;
}

/* Whether the trip goes on by this way. A server is freed by the receipt, whatever then becomes of its job. */
static bool is_followed(const Survey *survey, const Way *way)
{
    if (!way->is_open || way->kind == WAY_ERRAND || is_home(survey, way->from))
        return false;
    if (survey->kind == TRIP_BLOCKING && way->from->ways->kind == WAY_RECEIPT)
        return way->kind == WAY_RECEIPT;
    return way->kind != WAY_RECEIPT && (way->kind != WAY_STRANDED || way->from->site->may_strand);
}

static void reach_ends(Survey *survey, Visits *list, const Way *way, MarkKind kind)
{
    for (const WayEdge *edge = way->edges; edge; edge = edge->next)
        if (kind <= MARK_SHARED || has_mark(survey, edge->to, MARK_RETURNS))
            visit_reach(survey->audit, list, edge->to, kind, survey->mark);
}

/* Adds to the list all that follows from it. */
static void spread(Survey *survey, Visits *list, MarkKind kind)
{
    for (size_t i = 0; i < list->count; i++)
        for (const Way *way = list->items[i]->ways; way; way = way->next)
            if (is_followed(survey, way))
                reach_ends(survey, list, way, kind);
}

/* ---- What can come back ---- */

static bool is_departure(const Survey *survey, const Way *way)
{
    return way->output && strcmp(way->output, trip_kinds[survey->kind].departure) == 0;
}

static bool is_part(const Survey *survey, const Way *way)
{
    return has_mark(survey, way->from, MARK_SEEN) && is_followed(survey, way);
}

static void find_returns(Survey *survey)
{
    Visits *list = &survey->list;
    list->count = survey->homes.count = 0;
    for (size_t i = 0; i < survey->seen.count; i++) {
        if (!is_home(survey, survey->seen.items[i]))
            continue;
        STAR_PUSH(survey->audit->star, survey->homes, survey->seen.items[i]);
        visit_reach(survey->audit, list, survey->seen.items[i], MARK_RETURNS, survey->mark);
    }
    for (size_t i = 0; i < list->count; i++)
        for (const WayEdge *edge = list->items[i]->entries; edge; edge = edge->next_entry, survey->audit->steps++)
            if (is_part(survey, edge->way))
                visit_reach(survey->audit, list, edge->way->from, MARK_RETURNS, survey->mark);
}

/* Where jobs that are not on the trip come too, a test may be there to sort them out. */
static void find_shared(Survey *survey)
{
    survey->list.count = 0;
    for (size_t i = 0; i < survey->seen.count; i++)
        for (const WayEdge *edge = survey->seen.items[i]->entries; edge;
             edge = edge->next_entry, survey->audit->steps++)
            if (edge->way->is_open && !is_part(survey, edge->way) &&
                !(edge->way->from->site == survey->start->site && is_departure(survey, edge->way)))
                visit_reach(survey->audit, &survey->list, edge->to, MARK_SHARED, survey->mark);
    spread(survey, &survey->list, MARK_SHARED);
}

static size_t returning_ends(const Survey *survey, const Way *way)
{
    size_t count = 0;
    for (const WayEdge *edge = way->edges; edge; edge = edge->next)
        count += has_mark(survey, edge->to, MARK_RETURNS);
    return count;
}

/* ---- The route ---- */

static bool is_request_at_machine(const Survey *survey, const Site *site)
{
    return (survey->kind == TRIP_CALL || survey->kind == TRIP_WEB_REQUEST) &&
           orr_has_role(site->block, ORR_ROLE_MACHINE);
}

static void note_way(const Survey *survey, const Way *way)
{
    RoundTrip *trip = survey->trip;
    const Site *site = way->from->site;
    bool has_many_ends = way->edges && way->edges->next;
    size_t returning = returning_ends(survey, way);
    bool is_fork = site_is(site, "Fork") && way->kind == WAY_ONWARD;
    trip->has_copies |= is_fork || way->kind == WAY_RECEIPT || site_is(site, "Batch") || has_many_ends;
    trip->has_merges |= way->kind == WAY_MERGED;
    if (way->kind == WAY_OBSCURE && returning > 0) {
        trip->is_obscure = true;
        trip->hides_tickets |= !is_request_at_machine(survey, site);
    }
    if (!is_fork)
        trip->has_rivals |= returning > 1;
}

static void note_visit(const Survey *survey, const Visit *visit)
{
    RoundTrip *trip = survey->trip;
    Site *site = visit->site;
    if (site->latest_trip != trip)
        STAR_PUSH(survey->audit->star, trip->route, site);
    site->latest_trip = trip;
    if (is_home(survey, visit)) {
        trip->has_rivals |= survey->kind != TRIP_JOIN && visit->traits.forks > survey->start->traits.forks;
        return;
    }
    trip->meets_waiting |= site->trip && site->trip->kind != TRIP_POPULATION && site->trip->kind != TRIP_BALANCER;
    for (const Way *way = visit->ways; way; way = way->next)
        if (is_followed(survey, way))
            note_way(survey, way);
}

static void walk_route(Survey *survey)
{
    survey->list.count = 0;
    note_way(survey, survey->departure);
    reach_ends(survey, &survey->list, survey->departure, MARK_ROUTE);
    spread(survey, &survey->list, MARK_ROUTE);
    for (size_t i = 0; i < survey->list.count; i++)
        note_visit(survey, survey->list.items[i]);
}

/* ---- Leaks ---- */

/* Where a job that has strayed here ends, if it keeps to the main outputs; NULL if it goes round. */
static const Site *last_site(const Visit *visit)
{
    enum { FAR_ENOUGH = 100 };
    for (int step = 0; step < FAR_ENOUGH; step++) {
        const Way *way = visit->ways;
        if (way && way->kind == WAY_RECEIPT)
            way = way->next;
        if (!way || !way->edges || way->kind != WAY_ONWARD)
            return visit->site;
        visit = way->edges->to;
    }
    return NULL;
}

static Leak describe(void *star, const Way *way)
{
    const char *name = audit_name(way->from->site->block);
    if (!way->output)
        return (Leak){name, orr_format(star, "jobs are lost at %s, %s", name, way->fate)};
    const char *port = orr_format(star, "%s.%s", name, way->output);
    if (!way->edges)
        return (Leak){port, orr_format(star, "jobs are lost at %s, which is not wired", port)};
    const Site *end = last_site(way->edges->to);
    if (!end)
        return (Leak){port, orr_format(star, "jobs that leave by %s have no way back", port)};
    return (Leak){port, orr_format(star, "jobs that leave by %s end at %s", port, audit_name(end->block))};
}

static void add_leak(Survey *survey, const Way *way, bool is_certain)
{
    enum { MOST_LEAKS = 20 };
    RoundTrip *trip = survey->trip;
    survey->has_leak = true;
    survey->has_certain_leak |= is_certain;
    if (trip->leaks.count >= (is_certain ? 2 * MOST_LEAKS : MOST_LEAKS))
        return;
    Leak leak = describe(survey->audit->star, way);
    leak.is_certain = is_certain;
    for (size_t i = 0; i < trip->leaks.count; i++) {
        if (strcmp(trip->leaks.items[i].how, leak.how) == 0) {
            trip->leaks.items[i].is_certain |= is_certain;
            return;
        }
    }
    STAR_PUSH(survey->audit->star, trip->leaks, leak);
}

static bool meets_other_jobs(const Survey *survey, const Site *site)
{
    for (const Visit *visit = site->visits; visit; visit = visit->next, survey->audit->steps++)
        if (visit->is_possible && (!has_mark(survey, visit, MARK_SEEN) || has_mark(survey, visit, MARK_SHARED)))
            return true;
    return false;
}

static bool is_sure_to_be_taken(const Survey *survey, const Way *way)
{
    if (way->kind == WAY_STRANDED)
        return way->from->site->strands;
    return way->choice == BY_CHANCE || (way->choice == BY_DATA && !meets_other_jobs(survey, way->from->site));
}

/* Goes on from the list, along all of the route or along what is sure to be taken. */
static void find_leaks(Survey *survey, MarkKind kind)
{
    bool is_certain = kind == MARK_CERTAIN;
    for (size_t i = 0; i < survey->list.count; i++) {
        if (!is_certain && is_request_at_machine(survey, survey->list.items[i]->site))
            add_leak(survey, &(Way){.fate = "which may end them", .from = survey->list.items[i]}, false);
        for (const Way *way = survey->list.items[i]->ways; way; way = way->next) {
            if (!is_followed(survey, way) || (is_certain && !is_sure_to_be_taken(survey, way)))
                continue;
            if (returning_ends(survey, way) == 0)
                add_leak(survey, way, is_certain);
            else if (!is_certain || !site_is(way->from->site, "Fork") || !way->from->site->has_quorum)
                reach_ends(survey, &survey->list, way, kind);
        }
    }
}

static void explore(Survey *survey)
{
    survey->mark = ++survey->audit->latest_mark;
    survey->seen.count = 0;
    survey->has_leak = survey->has_certain_leak = false;
    reach_ends(survey, &survey->seen, survey->departure, MARK_SEEN);
    spread(survey, &survey->seen, MARK_SEEN);
    find_returns(survey);
    find_shared(survey);
}

/* With no way back at all, the route is wherever jobs go. */
static void survey_dead_end(Survey *survey)
{
    add_leak(survey, survey->departure, true);
    for (size_t i = 0; i < survey->seen.count; i++)
        survey->seen.items[i]->marks[MARK_RETURNS] = survey->mark;
    walk_route(survey);
}

static void survey_departure(Survey *survey)
{
    explore(survey);
    if (survey->homes.count == 0) {
        survey_dead_end(survey);
        return;
    }
    walk_route(survey);
    find_leaks(survey, MARK_ROUTE);
    survey->list.count = 0;
    if (!survey->trip->has_rivals)
        reach_ends(survey, &survey->list, survey->departure, MARK_CERTAIN);
    find_leaks(survey, MARK_CERTAIN);
}

/* ---- Pieces: each makes a trip of its own, and the Join needs enough of them ---- */

/* Surveys the edges of one slot, and gives the first of the next. */
static const WayEdge *survey_piece(Survey *survey, const WayEdge *edge)
{
    Way piece = *edge->way;
    WayEdge **end = &piece.edges;
    for (size_t slot = edge->slot; edge && edge->slot == slot; edge = edge->next) {
        *end = map_alloc(survey->audit, sizeof **end);
        (*end)->to = edge->to;
        end = &(*end)->next;
    }
    const Way *all = survey->departure;
    survey->departure = &piece;
    survey_departure(survey);
    survey->departure = all;
    return edge;
}

static void survey_pieces(Survey *survey)
{
    explore(survey);
    if (survey->homes.count == 0)
        return;
    Site *fork = survey->start->site;
    const Site *join = survey->homes.items[0]->site;
    RoundTrip *trip = survey->trip = join->trip;
    size_t known_leaks = trip->leaks.count;
    double copies = orr_block_number(fork->block, "copies"), pieces = 0, safe = 0;
    for (const WayEdge *edge = survey->departure->edges; edge;) {
        edge = survey_piece(survey, edge);
        pieces += copies;
        safe += survey->has_certain_leak ? 0 : copies;
        fork->may_strand |= survey->has_leak;
    }
    double quorum = orr_block_number(join->block, "quorum"), needed = isnan(quorum) ? pieces : fmin(quorum, pieces);
    fork->has_quorum |= needed < pieces;
    fork->strands |= safe < needed;
    for (size_t i = known_leaks; i < trip->leaks.count; i++)
        trip->leaks.items[i].is_certain &= safe < needed;
    if (quorum > pieces && survey->start->is_certain)
        orr_warn_as(trip->star, "unexpected-job", "quorum",
                    "the 'quorum' is %g, but %s makes only %g pieces of a job, which will end the run; lower it",
                    quorum, audit_name(fork->block), pieces);
}

/* ---- All the trips of a model ---- */

static void survey_sender(Survey *survey, Site *sender)
{
    for (Visit *visit = sender->visits; visit && !audit_is_exhausted(survey->audit); visit = visit->next) {
        for (const Way *way = visit->ways; way; way = way->next) {
            if (!way->is_open || !is_departure(survey, way))
                continue;
            survey->start = visit;
            survey->departure = way;
            if (survey->kind == TRIP_JOIN) {
                survey_pieces(survey);
                continue;
            }
            survey_departure(survey);
            sender->may_strand |= survey->has_leak;
            sender->strands |= survey->has_certain_leak;
        }
    }
}

static void find_strangers(const Survey *survey, const Site *home)
{
    RoundTrip *trip = survey->trip;
    for (const Visit *visit = home->visits; visit; visit = visit->next) {
        for (const WayEdge *edge = visit->entries; edge && is_home(survey, visit); edge = edge->next_entry) {
            const Way *way = edge->way;
            if (!way->is_open || way->from->site == home || way->from->site->latest_trip == trip)
                continue;
            trip->has_strangers = true;
            if (trip->kind == TRIP_POPULATION && way->from->is_certain && way->choice == BY_CHANCE)
                orr_warn_as(trip->star, "unexpected-job", NULL,
                            "%s.%s sends it jobs that are not its own, which ends the run once no user waits; "
                            "let only its own jobs return",
                            audit_name(way->from->site->block), way->output);
        }
    }
}

static RoundTrip *trip_from(const Audit *audit, const Site *sender, TripKind kind)
{
    const OrrBlock *home = kind == TRIP_UNBATCH ? first_receiver(sender->block, "members") : sender->block;
    RoundTrip *trip = home ? site_of(audit, home)->trip : NULL;
    return trip && trip->kind == kind ? trip : NULL;
}

/* A trip may pass a Fork, a Batch or a Call, so theirs come first. */
void survey_round_trips(Audit *audit)
{
    static const TripKind order[] = {TRIP_JOIN,       TRIP_UNBATCH, TRIP_CALL,     TRIP_WEB_REQUEST,
                                     TRIP_POPULATION, TRIP_POOL,    TRIP_BLOCKING, TRIP_BALANCER};
    Survey survey = {audit};
    for (size_t k = 0; k < COUNT_OF(order); k++) {
        survey.kind = order[k];
        for (Site *site = audit->sites; site < audit->sites + audit->site_count; site++) {
            survey.trip = trip_from(audit, site, survey.kind);
            if (!site_is(site, trip_kinds[survey.kind].sender) || (!survey.trip && survey.kind != TRIP_JOIN))
                continue;
            survey_sender(&survey, site);
            if (survey.kind == TRIP_POPULATION || survey.kind == TRIP_POOL)
                find_strangers(&survey, site);
        }
    }
}

/* Enrols stars in the audit, and warns of the leaks that it finds before the run. */
#include "map.h"

#include <math.h>

static const struct {
    const char *code, *harm, *remedy;
} leak_warnings[] = {
    [TRIP_POPULATION] = {"jobs-lost", "their users wait for ever and the population shrinks", "'in' or 'failed'"},
    [TRIP_POOL] = {"jobs-lost", "their units never come back", "'release'"},
    [TRIP_BLOCKING] = {"waits-for-ever", "their servers stay blocked",
                       "'release', or wire the next station's 'admitted' there"},
    [TRIP_BALANCER] = {"jobs-lost", "they count as outstanding for ever", "'done'"},
    [TRIP_CALL] = {"waits-for-ever", "their calls wait for ever", "'reply' or 'failed', or set a 'timeout'"},
    [TRIP_JOIN] = {"waits-for-ever", "the other pieces wait here for ever", "'in' or 'failed'"},
    [TRIP_UNBATCH] = {"waits-for-ever", "their members wait here for ever", "'in' or 'failed'"},
    [TRIP_WEB_REQUEST] = {"waits-for-ever", "their requests are never answered", "'reply' or 'failed'"},
};

/* The outermost of the built-in galaxies that pass a pool's ports on, or else the pool. */
static const OrrBlock *whole_of_pool(const OrrBlock *pool)
{
    const OrrBlock *parent = orr_block_parent(pool);
    const char *class_name = orr_block_parent(parent) ? orr_block_class(parent) : "";
    bool is_part = strcmp(class_name, "webservers") == 0 || strcmp(class_name, "clientServerNode") == 0;
    return is_part ? whole_of_pool(parent) : pool;
}

const char *audit_name(const OrrBlock *star)
{
    if (orr_has_role(star, ORR_ROLE_WEB_CLIENTS) || orr_has_role(star, ORR_ROLE_WEB_SERVERS))
        return orr_block_path(whole_of_pool(star));
    const OrrBlock *parent = orr_block_parent(star);
    const char *class_name = orr_block_parent(parent) ? orr_block_class(parent) : "";
    bool is_part = strcmp(class_name, "station") == 0 || orr_has_role(parent, ORR_ROLE_LINK);
    return orr_block_path(is_part ? parent : star);
}

void name_list_add(void *star, NameList *list, const char *name)
{
    enum { MOST_NAMED = 8 };
    if (list->count == 0)
        list->text = name;
    else if (list->count <= MOST_NAMED)
        list->text = orr_format(star, "%s, %s", list->text, list->count < MOST_NAMED ? name : "...");
    list->count++;
}

const char *trip_leak_places(const RoundTrip *trip)
{
    enum { MOST_NAMED = 5 };
    const char *places = "";
    for (size_t i = 0; i < trip->leaks.count; i++) {
        if (i == MOST_NAMED)
            return orr_format(trip->star, "%s or elsewhere", places);
        places = orr_format(trip->star, "%s %s %s", places, i ? "or" : "at", trip->leaks.items[i].place);
    }
    return places;
}

static void warn_of_leaks(const RoundTrip *trip)
{
    const char *name = audit_name(orr_block(trip->star));
    for (const Leak *leak = trip->leaks.items; leak && leak < trip->leaks.items + trip->leaks.count; leak++)
        if (leak->is_certain && !trip->has_strangers)
            orr_warn_as(trip->star, leak_warnings[trip->kind].code, NULL, "%s, so %s; lead them to %s's %s", leak->how,
                        leak_warnings[trip->kind].harm, name, leak_warnings[trip->kind].remedy);
}

static void complete(void *assembly)
{
    Audit *audit = assembly;
    map_draw(audit);
    if (!audit_is_exhausted(audit))
        foresee_failures(audit);
    survey_round_trips(audit);
    for (const Site *site = audit->sites; site < audit->sites + audit->site_count; site++) {
        if (site->trip && audit_is_exhausted(audit))
            site->trip->is_obscure = site->trip->hides_tickets = site->trip->has_copies = true;
        else if (site->trip)
            warn_of_leaks(site->trip);
    }
    map_discard(audit);
}

Audit *audit_of(void *star)
{
    Audit *audit = orr_assembly(star, "audit", sizeof *audit, complete);
    if (!audit->sites) {
        audit->star = star;
        audit->site_count = orr_star_count(star);
        audit->sites = orr_alloc(star, audit->site_count, sizeof(Site));
        for (size_t i = 0; i < audit->site_count; i++)
            audit->sites[i].block = orr_star_at(star, i);
    }
    return audit;
}

static Site *enrol(void *star)
{
    Site *site = site_of(audit_of(star), orr_block(star));
    site->star = star;
    return site;
}

void audit_enrol(void *star)
{
    enrol(star);
}

RoundTrip *audit_round_trip(void *star, TripKind kind)
{
    RoundTrip *trip = orr_alloc(star, 1, sizeof *trip);
    *trip = (RoundTrip){star, kind, audit_of(star)};
    enrol(star)->trip = trip;
    return trip;
}

void audit_classes(void *star, const char *param, const OrrClassRandom *laws)
{
    bool lists_all = true;
    for (size_t i = 0; laws->of && i < orr_symbol_count(star, "job_class"); i++)
        lists_all &= !isnan(orr_least(&laws->of[i]));
    if (lists_all || orr_method(star) != ORR_SIMULATION)
        return;
    Audit *audit = audit_of(star);
    STAR_PUSH(audit->star, audit->class_checks, (ClassCheck){star, param, laws});
}

void audit_switch(void *star, const size_t *slots, size_t numbered)
{
    Site *site = enrol(star);
    site->is_keyed = true;
    site->class_slots = slots;
    site->numbered_slots = numbered;
}

void audit_weights(void *star, const ClassWeights *weights)
{
    enrol(star)->weights = weights;
}

void audit_replies(void *star)
{
    enrol(star);
}

void audit_signalled_servers(void *star)
{
    enrol(star)->is_signalled = true;
}

void audit_room(void *star, double room)
{
    enrol(star)->room = room;
}

void audit_fetches(void *star, bool may_give_up)
{
    enrol(star)->is_impatient = may_give_up;
}

void audit_web_requests(void *star, const OrrBlock *servers, int32_t job_class, double clients, double each)
{
    Audit *audit = audit_of(star);
    Site *site = site_of(audit, servers);
    STAR_PUSH(audit->star, site->askers, (WebAskers){site_of(audit, orr_block(star)), clients, each});
    for (size_t i = 0; i < site->request_classes.count; i++)
        if (site->request_classes.items[i] == job_class)
            return;
    STAR_PUSH(audit->star, site->request_classes, job_class);
}

void audit_activity(void *star, UnitLimits limits)
{
    enrol(star)->limits = limits;
    Site *resource = limits.kept ? site_of(audit_of(star), limits.kept) : NULL;
    if (resource)
        resource->limits.most_keepers = fmax(resource->limits.most_keepers, limits.most_keepers);
}

void audit_release(void *star, const OrrResources *gives)
{
    Site *site = enrol(star);
    site->is_release = true;
    site->gives = gives;
}

void audit_ask_about_jobs(void *star, bool *gets_only_jobs, bool *passes_them_on)
{
    Audit *audit = audit_of(star);
    STAR_PUSH(audit->star, audit->job_questions, (JobQuestion){star, gets_only_jobs, passes_them_on});
}

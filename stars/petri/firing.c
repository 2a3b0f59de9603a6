/* Moves the tokens of one firing, and decides which of those taken are the ones given. doc/petri-nets.md has the rules.
 */
#include "net.h"

void firing_begin(PetriMode *mode)
{
    PetriNet *net = mode->transition->net;
    net->firing = mode;
    net->taken.count = 0;
    for (size_t i = 0; i < mode->takes.count; i++) {
        const PetriArc *arc = &mode->takes.items[i];
        for (int64_t k = 0; k < arc->tokens; k++) {
            OrrParticle *token = place_take(arc->wire->place, arc->job_class);
            STAR_PUSH(net->star, net->taken, (MovedToken){token, arc});
            net->tokens_under_way++;
            orr_send_along(&arc->wire->place->out, arc->wire->index, token);
        }
    }
    if (net->taken.count == 0)
        firing_end(mode);
}

/* Why a token that was taken goes to an arc, the best reason first. */
typedef enum { GOES_BACK, HAS_ITS_CLASS, IS_A_JOB, CHANGES_CLASS, TOKEN_MATCHES } TokenMatch;

static bool is_spare(const PetriArc *arc)
{
    return arc->wire->place && arc->wire->place->use == HOLDS_SPARES;
}

static bool matches(const PetriMode *mode, const MovedToken *token, const PetriArc *arc, TokenMatch match)
{
    bool takes_any = arc->job_class == ANY_COLOUR, has_class = arc->job_class == token->particle->job_class;
    if (match == GOES_BACK)
        return token->arc->wire->place == arc->wire->place && (takes_any || has_class);
    if (match == HAS_ITS_CLASS)
        return has_class;
    bool is_job = !is_spare(token->arc) || is_spare(&mode->takes.items[0]);
    return is_job && takes_any == (match == IS_A_JOB);
}

static void give(PetriNet *net, PetriArc *arc, OrrParticle *token)
{
    STAR_PUSH(net->star, net->given, (MovedToken){token, arc});
    arc->owed--;
}

static void pass_on(PetriMode *mode, TokenMatch match)
{
    PetriNet *net = mode->transition->net;
    for (size_t i = 0; i < mode->gives.count; i++) {
        PetriArc *arc = &mode->gives.items[i];
        for (size_t k = 0; k < net->taken.count && arc->owed > 0; k++) {
            MovedToken *token = &net->taken.items[k];
            if (token->particle && matches(mode, token, arc, match)) {
                give(net, arc, token->particle);
                token->particle = NULL;
            }
        }
    }
}

/* `job` may be NULL. */
static OrrParticle *extra_token(PetriTransition *transition, const PetriArc *arc, const OrrParticle *job)
{
    if (job && !is_spare(arc))
        return orr_copy(transition, job);
    OrrParticle *token = orr_particle(transition);
    token->job_class = is_spare(arc) ? arc->wire->place->initial_class : 0;
    return token;
}

static void send_token(PetriTransition *transition, const MovedToken *token)
{
    PetriPlace *place = token->arc->wire->place;
    if (token->arc->job_class != ANY_COLOUR)
        token->particle->job_class = (uint16_t)token->arc->job_class;
    if (place) {
        place->all.promised++;
        place->classes[token->particle->job_class].promised++;
        transition->net->tokens_under_way++;
    }
    orr_send_along(&transition->out, token->arc->wire->index, token->particle);
}

void firing_end(PetriMode *mode)
{
    PetriTransition *transition = mode->transition;
    PetriNet *net = transition->net;
    const OrrParticle *job = net->taken.count > 0 ? net->taken.items[0].particle : NULL;
    net->given.count = 0;
    for (size_t i = 0; i < mode->gives.count; i++)
        mode->gives.items[i].owed = mode->gives.items[i].tokens;
    for (TokenMatch match = GOES_BACK; match < TOKEN_MATCHES && net->given.count < net->taken.count; match++)
        pass_on(mode, match);
    for (size_t i = 0; i < mode->gives.count; i++)
        for (PetriArc *arc = &mode->gives.items[i]; arc->owed > 0;)
            give(net, arc, extra_token(transition, arc, job));
    for (size_t i = 0; i < net->taken.count; i++)
        if (net->taken.items[i].particle)
            orr_release(transition, net->taken.items[i].particle);
    for (size_t i = 0; i < net->given.count; i++)
        send_token(transition, &net->given.items[i]);
    net_wake(net);
}

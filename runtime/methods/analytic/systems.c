/* The jobs that enter each connected part of the network, or go round it: what visits are counted against. */
#include "network.h"
#include "visit_sums.h"

typedef VECTOR(Vertex *) Vertices;

static void enlist(Vertices *members, Vertex *vertex, double *entering)
{
    if (vertex->entering)
        return;
    vertex->entering = entering;
    STAR_PUSH(vertex->network->star, *members, vertex);
}

static void survey_system(Vertex *first)
{
    void *star = first->network->star;
    size_t class_count = orr_symbol_count(star, "job_class");
    double *entering = orr_alloc(star, class_count + 1, sizeof *entering);
    Vertices members = {0};
    enlist(&members, first, entering);
    for (size_t i = 0; i < members.count; i++) {
        const Vertex *vertex = members.items[i];
        for (size_t k = 0; k < vertex->edges.count; k++)
            enlist(&members, vertex->edges.items[k].to, entering);
        for (size_t k = 0; k < vertex->incoming.count; k++)
            enlist(&members, vertex->incoming.items[k]->from, entering);
        for (size_t k = 0; k < vertex->node.visits.count; k++) {
            const OrrNodeVisit *visit = vertex->node.visits.items[k];
            entering[0] += visit->injected;
            if (visit->kind->job_class)
                entering[visit->kind->job_class] += visit->injected;
        }
    }
}

double system_rate(OrrNode *node, size_t job_class)
{
    Vertex *vertex = vertex_of(node);
    if (!vertex->entering)
        survey_system(vertex);
    double rate = job_class == ALL_CLASSES ? 0 : vertex->entering[job_class];
    return rate > 0 ? rate : vertex->entering[0] > 0 ? vertex->entering[0] : NAN;
}

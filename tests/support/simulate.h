/* Running small models inside a test. */
#ifndef TESTS_SIMULATE_H
#define TESTS_SIMULATE_H

#include "study/study.h"
#include "support/support.h"

/* A model is given as the elements of a universe, which start on line 2 of "model.xml", or as the path of an XML
 * file. Further arguments are members of Trial: simulate(body, .stop = "10s", .set = {"load=0.5"}). */
typedef struct {
    const char *model;
    const char *stop, *warmup, *seed, *slot; /* given as elements, a universe stops at 10 s */
    const char *set[12];
    const char *config;
    OrrMethod method;
    bool as_drawn;
    void (*register_more)(OrrRegistry *registry); /* the test's own stars */
    StudyOptions study;
} Trial;

/* These fail the test on an error. Warnings stay in test_diagnostics(). */
#define load(...) trial_load(&(Trial){__VA_ARGS__})
#define simulate(...) trial_simulate(&(Trial){__VA_ARGS__})
/* Fails the test unless loading or running gives an error. Gives the messages. */
#define refusal(...) trial_refusal(&(Trial){__VA_ARGS__})
/* Also runs it with a trace, which rules out the kernel's shortcuts, batches and regions, and wants the same results.
 */
#define simulate_both_ways(...) trial_simulate_both_ways(&(Trial){__VA_ARGS__})
const Results *trial_simulate_both_ways(Trial *trial);
const Model *trial_load(const Trial *trial);
const Results *trial_simulate(const Trial *trial);
const char *trial_refusal(const Trial *trial);
/* NULL after an error, which stays in test_diagnostics(). */
const Results *trial_attempt(const Trial *trial);

/* These fail the test if there is no such metric. */
double metric(const Results *results, const char *path);
double metric_ci95(const Results *results, const char *path);

/* To the last bit, fingerprint and count of events included. */
void assert_same_results(const Results *a, const Results *b);

/* Stars wired in a row, each as "name Class attributes": CHAIN("in Source interval='1s'", "done Sink"). */
#define CHAIN(...) chain_of((const char *[]){__VA_ARGS__, NULL})
const char *chain_of(const char *const *stars);

#endif

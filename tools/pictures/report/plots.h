/* The plots that Orrery makes. Each function adds panels to a figure, and none if it finds nothing to show. */
#ifndef REPORT_PLOTS_H
#define REPORT_PLOTS_H

#include "figure.h"
#include "study/sweep.h"
#include "tables/table.h"

/* The series that the globs select, a panel for each kind of metric; without globs, the most telling ones. */
void plot_series(Figure *figure, const Results *results, Strings show, bool over_windows);
void plot_histogram(Figure *figure, const Results *results, const Metric *metric);
/* The selected metrics as bars, side by side by block. */
void plot_values(Figure *figure, const Results *results, Strings show);
/* Each flow's measured throughput against its target. */
void plot_targets(Figure *figure, const Results *results);
/* The log-scale diagram of the Probe that owns these metrics. */
void plot_probe(Figure *figure, const Results *results, const char *owner);

enum { MOST_OCTAVES = 62 };

typedef struct {
    const char *name;
    double values[MOST_OCTAVES + 1], ci95[MOST_OCTAVES + 1]; /* by octave, from 1; NaN where there is none */
    double window;                                           /* the time of one sample in seconds, or 0 */
    double hurst, hurst_ci95;
    unsigned first_octave, last_octave; /* of the fit */
} LogScale;

void plot_log_scale(Figure *figure, const LogScale *diagram);

/* The sweep's axes, with the plot's own made fine enough for a smooth curve. */
Axes sweep_theory_axes(const Sweep *sweep, Arena *arena);
/* `theory` has those axes, or is NULL. Unless the user chose the columns, only the most telling are drawn. */
void plot_sweep(Figure *figure, const Sweep *sweep, const Sweep *theory, bool columns_were_chosen);

/* Columns of tables against another column. For TCP traces, given no `y`, the window. */
bool plot_tables(Figure *figure, const Table *tables, size_t count, const char *x, Strings y, double from, double to);

#endif

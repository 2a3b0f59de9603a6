/* The designs that an optimisation tried, as a plot. */
#ifndef REPORT_PLOT_OPTIMUM_H
#define REPORT_PLOT_OPTIMUM_H

#include "figure.h"
#include "study/search/optimum.h"

/* The objective against each goal that takes a run, or with none against each variable. */
void plot_optimum(Figure *figure, const Optimum *optimum);

#endif

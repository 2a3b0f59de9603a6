/* Commands whose -o may name a plot. */
#ifndef ORRERY_OPERATIONS_PICTURE_H
#define ORRERY_OPERATIONS_PICTURE_H

#include "destination.h"
#include "pictures/report/plots.h"

extern const Option picture_options[]; /* --title, --log-axis */

/* Whether -o ends in .svg, .png or .pdf. */
bool wants_picture(const Invocation *invocation);
/* destination_read(), for a command that can also plot. For a plot it makes sure that gnuplot is there. */
Status destination_or_picture_read(Invocation *invocation, Destination *destination);
/* Applies picture_options, draws the figure and writes it. Gives `status`, unless that fails. */
Status picture_write(Invocation *invocation, const Destination *destination, Figure *figure, Status status);

/* The series or the histograms, if they were asked for; otherwise whatever suits the model and --show. */
Status picture_of_results(Invocation *invocation, const Destination *destination, const Results *results);

#endif

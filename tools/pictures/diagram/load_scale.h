/* How load is shown. Each band is darker and wider than the last, so the order survives greyscale and any colour
 * blindness. */
#ifndef DIAGRAM_LOAD_SCALE_H
#define DIAGRAM_LOAD_SCALE_H

typedef struct {
    double from; /* the least utilization in the band */
    const char *name;
    const char *colour, *ink; /* `ink` is legible on `colour` */
    double width;             /* of a line, in points */
} LoadBand;

enum { LOAD_BANDS = 5 };

extern const LoadBand load_bands[LOAD_BANDS];

const LoadBand *load_band(double utilization);

#endif

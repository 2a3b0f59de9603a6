/* A figure as data: panels of curves, in base units. gnuplot draws it. */
#ifndef REPORT_FIGURE_H
#define REPORT_FIGURE_H

#include "pictures/diagram/diagram.h"

enum { MOST_PANELS = 6, MOST_CURVES = 8 };

typedef enum {
    CURVE_LINE,   /* its spread is a band */
    CURVE_POINTS, /* its spread is an error bar */
    CURVE_JOINED, /* the same, with a thin line through them */
    CURVE_CLOUD,  /* many small points */
    CURVE_THEORY, /* a thin line */
    CURVE_GUIDE,  /* a dashed line */
    CURVE_STEPS,
    CURVE_BARS,
    CURVE_EVENTS,
} CurveStyle;

/* A sample whose `y` is not finite is a gap. */
typedef struct {
    double x, y;
    double spread; /* a half-width; NaN or 0 for none */
} Sample;

typedef struct {
    const char *label; /* NULL keeps it out of the key */
    CurveStyle style;
    size_t colour; /* curves with the same number belong together */
    VECTOR(Sample) samples;
} Curve;

typedef struct {
    const char *name;
    const char *unit; /* as in OrrMetric */
    bool is_logarithmic;
    VECTOR(const char *) categories; /* the names of 0, 1, 2, ..., if it is no scale */
} PlotAxis;

typedef struct {
    const char *title; /* may be NULL */
    PlotAxis x, y;
    VECTOR(Curve *) curves;
} Panel;

/* Start with (Figure){arena}. */
typedef struct {
    Arena *arena;
    const char *title;     /* may be NULL */
    const char *time_unit; /* of its times and rates; if NULL, each axis takes one that suits */
    bool is_stacked;       /* its panels stand one above the other */
    bool is_small;         /* for a page, not a slide */
    size_t curves_omitted;
    VECTOR(Panel *) panels;
} Figure;

Panel *figure_add_panel(Figure *figure, PlotAxis x, PlotAxis y);
/* The panel with that y axis, which is added if need be. NULL, and counted as omitted, if there is no room in it. */
Panel *figure_panel_for(Figure *figure, PlotAxis x, PlotAxis y);
Curve *figure_add_curve(Figure *figure, Panel *panel, const char *label, CurveStyle style, size_t colour);
void figure_add_sample(Figure *figure, Curve *curve, double x, double y, double spread);
/* Gives the curves of one label one colour in all the panels, and other labels other colours as far as they last.
 * Each curve has a label. */
void figure_match_colours(Figure *figure);
bool figure_is_empty(const Figure *figure);
/* The least of 1, 2 or 5 times a power of ten that is no less. */
double round_up(double value);

/* gnuplot's commands for it. Every text in them is inert. */
const char *figure_script(const Figure *figure, PictureFormat format);
/* Runs gnuplot, and appends the picture's bytes. */
bool figure_render(const Figure *figure, PictureFormat format, Text *bytes, Diagnostics *diagnostics);
/* Says what to install if gnuplot is not on the PATH. */
bool gnuplot_is_installed(Diagnostics *diagnostics);

#endif

/* Paths such as desk[i - 1].out. They are split before anything is filled in, so a label may hold any character. */
#ifndef MODEL_PATH_H
#define MODEL_PATH_H

#include "model/attribute.h"

/* A name with an optional subscript: one part of "shop[2].desk[*].out". */
typedef struct {
    const char *name, *subscript;
    bool is_all; /* the subscript is a plain `*` */
} PathPart;

typedef struct {
    const PathPart *parts;
    size_t count;
} BlockPath;

bool evaluate_path(Loader *loader, PlacedAttribute source, const Scope *scope, BlockPath *path);
/* The first of `stops` that is outside brackets, braces and quotes, or else the end. */
const char *find_outside(const char *text, const char *stops);
const char *path_text(Arena *arena, BlockPath path);

#endif

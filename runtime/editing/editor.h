/* The state of a series of edits, which their modules share. */
#ifndef EDITING_EDITOR_H
#define EDITING_EDITOR_H

#include "editing/draft.h"
#include "editing/edit.h"

typedef struct {
    Arena *arena;
    Arena *step;         /* holds the draft, and all else that lasts until the next commit */
    LoadOptions options; /* with `texts` */
    const char *path;
    Diagnostics *diagnostics;
    Edited *edited;
    Map texts;        /* of edited->files, by path */
    Draft *draft;     /* NULL after a commit */
    SourceFile *file; /* that holds the draft's galaxy */
    VECTOR(struct LayoutChange *) layout_changes;
    Map layout_changes_by_key;
} Editor;

/* Reports why an edit is not made, and gives false. */
bool refuse_edit(Editor *editor, const char *format, ...) ORR_PRINTF(2, 3);

/* Makes sure of a draft of the present text. */
bool editor_load(Editor *editor);
/* Carries out the changes of every file. */
void editor_commit(Editor *editor);
/* The file that holds an element. NULL after an error. */
SourceFile *editor_file(Editor *editor, const char *path);

/* Each gives NULL after refusing the edit. */
const DraftBlock *editor_block(Editor *editor, const char *name);
const DraftWire *editor_wire(Editor *editor, const char *id);
/* NULL unless it is a galaxy or machine that the model defines or has a file for. `name` may be NULL. */
const Galaxy *editor_own_class(Editor *editor, const XmlAttribute *name);

/* The names that a new block may not have: those of the sheet's blocks, ports and parameters; or of its states. */
Map editor_taken_names(Editor *editor);
/* The wish, or else one such as desk2; it is then taken too. */
const char *free_name(Arena *arena, Map *taken, const char *wish);
/* Refuses a name that is no word, or is taken. */
bool check_new_name(Editor *editor, const Map *taken, const char *name);
/* A name that no class has. */
const char *free_class_name(Editor *editor, const char *wish);
/* The outermost element of the sheet's file, where new galaxies go. */
const XmlElement *editor_root(const Editor *editor);

#endif

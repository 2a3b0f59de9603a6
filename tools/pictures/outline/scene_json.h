/* A scene as a document, which an editor draws. */
#ifndef OUTLINE_SCENE_JSON_H
#define OUTLINE_SCENE_JSON_H

#include "documents/document.h"
#include "pictures/scene/scene.h"

/* For a Document. */
void write_scene(Writer *writer, const void *scene);
/* Every kind of symbol at its least size, by name. */
void write_shapes(Writer *writer);

#endif

#include "graph/machine.h"
#include "painters.h"

enum { IN_A_ROW = 4, MOST_NOTES = 16, LONGEST_NOTE = 44 };

static const char *variable_note(DiagramSource *source, const Block *block, const MachineVariable *variable)
{
    const char *initial = xml_value(variable->element, "value");
    double mean = diagram_metric(source, block, variable->name);
    return isnan(mean) || variable->is_detail
               ? arena_format(source->arena, "%s starts at %s", variable->name, initial ? initial : "0")
               : arena_format(source->arena, "%s averages %s", variable->name,
                              quantity_text(mean, variable->unit, 3).text);
}

/* A class shows only its own defaults. */
static Strings notes_of(const Diagram *diagram)
{
    DiagramSource *source = diagram->source;
    const Block *block = diagram->options.root;
    Strings notes = {0};
    for (size_t i = 0; i < block->setting_count; i++) {
        const char *note =
            setting_caption(source->arena, &block->settings[i], source->model->graph.time_unit, LONGEST_NOTE);
        if (note && (block->settings[i].is_default || !diagram->options.is_class))
            PUSH(source->arena, notes, note);
    }
    for (size_t i = 0; i < block->machine->variables.count; i++)
        PUSH(source->arena, notes,
             shortened(source->arena, variable_note(source, block, &block->machine->variables.items[i]), LONGEST_NOTE));
    if (notes.count > MOST_NOTES) {
        notes.count = MOST_NOTES;
        notes.items[MOST_NOTES - 1] = "…";
    }
    return notes;
}

void paint_machine_title(const Diagram *diagram, Drawing *drawing)
{
    Strings notes = notes_of(diagram);
    Box bounds = drawing_bounds(drawing);
    size_t rows = (notes.count + IN_A_ROW - 1) / IN_A_ROW;
    Spot at = {box_centre(bounds).x, bounds.y - 22 - (double)rows * (LINE_HEIGHT + 2)};
    DrawnElement *title = draw_element(drawing, ELEMENT_NOTE, NULL, NULL);
    draw_words(drawing, title, (Lettering){diagram->options.root->path, LETTERS_TITLE, {0, -4}}, at, NULL);
    for (size_t first = 0; first < notes.count; first += IN_A_ROW) {
        Strings row = {notes.items + first, notes.count - first < IN_A_ROW ? notes.count - first : IN_A_ROW};
        at.y += LINE_HEIGHT + 2;
        draw_words(drawing, title, (Lettering){listed(drawing->arena, row, " · "), LETTERS_CAPTION}, at, FAINT_INK);
    }
}

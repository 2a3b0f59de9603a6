#include "editing/machine_edits.h"

#include "editing/block_edits.h"
#include "editing/draft_states.h"

/* ---- Machines and states ---- */

static const char *state_with(const Editor *editor, const char *name, const char *transition)
{
    return source_wrap(editor->file, TAG(editor->step, "state", "name", name), (Strings){&transition, 1});
}

/* It runs as it is, and shows both kinds of transition: it passes a job on, and then ignores others for a while. */
static const char *first_machine(const Editor *editor, const char *name)
{
    Arena *arena = editor->step;
    const char *parts[] = {
        TAG(arena, "input", "name", "in"),
        TAG(arena, "output", "name", "out"),
        state_with(editor, "idle", TAG(arena, "on", "input", "in", "send", "out", "goto", "busy")),
        state_with(editor, "busy", TAG(arena, "on", "after", "1s", "goto", "idle")),
    };
    return source_wrap(editor->file, TAG(arena, "machine", "name", name, "start", "idle"),
                       (Strings){parts, COUNT_OF(parts)});
}

bool add_machine(Editor *editor, const Edit *edit)
{
    const char *name = name_new_symbol(editor, edit, "machine");
    if (!name)
        return false;
    const char *class_name = free_class_name(editor, name);
    source_insert(editor->file, editor_root(editor), "machine", first_machine(editor, class_name));
    source_insert(editor->file, editor->draft->galaxy->element, "star",
                  TAG(editor->step, "star", "name", name, "class", class_name));
    return true;
}

bool add_state(Editor *editor, const Edit *edit)
{
    const Draft *draft = editor->draft;
    const XmlElement *machine = draft->galaxy->element;
    const char *name = name_new_symbol(editor, edit, "state");
    if (!name)
        return false;
    if (!draft->blocks.count || !xml_attribute(machine, "start")) /* a lone state needs none */
        source_set(editor->file, machine, "start", draft->blocks.count ? draft->blocks.items[0]->name : name);
    source_insert(editor->file, machine, "state", TAG(editor->step, "state", "name", name));
    return true;
}

void keep_a_start(Editor *editor, const BlockSelection *leaving)
{
    const Draft *draft = editor->draft;
    const char *start = xml_value(draft->galaxy->element, "start"), *heir = NULL;
    for (size_t i = 0; !heir && i < draft->blocks.count; i++)
        heir = selection_holds(leaving, draft->blocks.items[i]->name) ? NULL : draft->blocks.items[i]->name;
    if (start && selection_holds(leaving, start))
        source_set(editor->file, draft->galaxy->element, "start", heir);
}

/* ---- Transitions ---- */

/* The first that the state does not take already whatever comes; or NULL. */
static const char *free_input(Editor *editor, const XmlElement *state)
{
    Map taken = {0};
    for (const XmlElement *on = state->children; on; on = on->next)
        if (xml_attribute(on, "input") && !xml_attribute(on, "if"))
            map_put(editor->step, &taken, xml_value(on, "input"), &taken);
    const Galaxy *machine = editor->draft->galaxy;
    for (size_t i = 0; i < machine->ports.count; i++)
        if (machine->ports.items[i].is_input && !map_get(&taken, machine->ports.items[i].name))
            return machine->ports.items[i].name;
    return NULL;
}

/* Its text, with its own quotes and spaces, as it would be with another `goto`. */
static const char *redirected(Editor *editor, const XmlElement *on, const char *goal)
{
    SourceFile *copy = source_of_text(editor->step, source_extract(editor->file, on, on->span));
    const XmlElement *root = xml_parse(editor->step, copy->text, "", editor->diagnostics);
    if (root)
        source_set(copy, root, "goto", goal);
    source_commit(copy);
    return copy->text;
}

static const char *move_transition(Editor *editor, const DraftWire *wire, const DraftBlock *from, const DraftBlock *to)
{
    if (from == wire->from.block) {
        source_set(editor->file, wire->element, "goto", to->name);
        return wire->id;
    }
    source_insert(editor->file, from->element, "on", redirected(editor, wire->element, to->name));
    source_remove(editor->file, wire->element);
    return next_transition_id(editor->step, from->element);
}

static const char *add_transition(Editor *editor, const DraftBlock *from, const DraftBlock *to)
{
    const char *input = free_input(editor, from->element);
    source_insert(editor->file, from->element, "on",
                  TAG(editor->step, "on", "input", input, "after", input ? NULL : "1s", "goto", to->name));
    return next_transition_id(editor->step, from->element);
}

bool connect_states(Editor *editor, const Edit *edit)
{
    const DraftBlock *from = editor_block(editor, edit->from.block);
    const DraftBlock *to = from ? editor_block(editor, edit->to.block) : NULL;
    const DraftWire *wire = to && edit->wire ? editor_wire(editor, edit->wire) : NULL;
    if (!to || (edit->wire && !wire))
        return false;
    if (edit->from.port || edit->from.slot || edit->to.port || edit->to.slot)
        return refuse_edit(editor, "a state has no ports; set the transition's 'input' or 'send' afterwards");
    const char *id = wire ? move_transition(editor, wire, from, to) : add_transition(editor, from, to);
    PUSH(editor->arena, editor->edited->added, arena_string(editor->arena, id));
    return true;
}

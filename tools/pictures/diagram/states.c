/* A machine's state diagram. As in UML, a state's box lists what it does on entry, and the transitions that stay. */
#include "drawing.h"
#include "graph/machine.h"
#include "state_words.h"

#include <math.h>

#define ACTION_INK "#1f5fa8"

enum { LINE_LENGTH = 44 };

typedef struct {
    Diagram *diagram;
    Arena *arena;
    Agraph_t *graph;
    const Block *block;
    const StateMachine *machine;
    Agnode_t **nodes;     /* by state */
    VECTOR(size_t) order; /* of the states that have one, nearest the start first */
} StateCanvas;

/* NaN without results. */
static double metric_of(const Diagram *diagram, const Block *block, const char *name)
{
    const DiagramOptions *options = &diagram->options;
    return options->metric
               ? options->metric(options->metric_context, arena_format(diagram->arena, "%s.%s", block->path, name))
               : NAN;
}

static const char *line_markup(Arena *arena, const char *text)
{
    return draw_escaped(arena, shortened(arena, text, LINE_LENGTH));
}

/* The event, and under it what is done. */
static void add_words(Text *label, const char *event, Strings actions)
{
    static const char end[] = "<BR ALIGN=\"LEFT\"/>";
    text_format(label, " %s %s", line_markup(label->arena, event), end);
    for (size_t i = 0; i < actions.count; i++)
        text_format(label, "<FONT COLOR=\"" ACTION_INK "\">   %s </FONT>%s",
                    line_markup(label->arena, actions.items[i]), end);
}

static const MachineTransition *transition_at(const MachineState *state, size_t index)
{
    size_t inputs = state->on_input.count;
    return index < inputs                        ? &state->on_input.items[index]
           : index < inputs + state->timed.count ? &state->timed.items[index - inputs]
                                                 : NULL;
}

/* ---- States ---- */

static const char *inner_markup(Arena *arena, const MachineState *state)
{
    Text lines = {arena};
    Strings entry = action_words(arena, state->element);
    if (entry.count)
        add_words(&lines, "on entry", entry);
    const MachineTransition *transition = NULL;
    for (int is_default = 0; is_default <= 1; is_default++)
        for (size_t i = 0; (transition = transition_at(state, i)); i++)
            if (transition->to == MACHINE_NONE && (transition->guard == MACHINE_NONE) == is_default)
                add_words(&lines, trigger_words(arena, transition->element), action_words(arena, transition->element));
    return lines.count ? arena_format(arena, "<HR/><TR><TD ALIGN=\"LEFT\"><FONT POINT-SIZE=\"11\">%s</FONT></TD></TR>",
                                      text_string(&lines))
                       : "";
}

/* From near white to a blue on which dark text can still be read. */
static const char *share_colour(Arena *arena, double share)
{
    double depth = fmin(fmax(share, 0), 1);
    return arena_format(arena, "#%02x%02x%02x", (unsigned)(248 - 80 * depth), (unsigned)(251 - 45 * depth),
                        (unsigned)(255 - 10 * depth));
}

static Agnode_t *state_node(StateCanvas *canvas, size_t index)
{
    if (canvas->nodes[index])
        return canvas->nodes[index];
    Arena *arena = canvas->arena;
    const MachineState *state = &canvas->machine->states.items[index];
    Agnode_t *node = canvas->nodes[index] =
        draw_node(canvas->diagram, canvas->graph, arena_format(arena, "%s state %s", canvas->block->path, state->name));
    PUSH(arena, canvas->order, index);
    double share = metric_of(canvas->diagram, canvas->block, arena_format(arena, "share[%s]", state->name));
    canvas->diagram->has_shares |= !isnan(share);
    draw_markup(node, "label",
                arena_format(arena,
                             "<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"5\" COLOR=\"#9aa5b1\"><TR><TD><FONT "
                             "POINT-SIZE=\"14\"><B>%s</B></FONT>%s</TD></TR>%s</TABLE>",
                             line_markup(arena, state->name),
                             isnan(share) ? "" : arena_format(arena, "<BR/>%s", quantity_text(share, "%", 3).text),
                             inner_markup(arena, state)));
    draw_set(node, "shape", "box");
    draw_set(node, "style", "rounded,filled");
    draw_set(node, "margin", "0.06,0.02");
    draw_set(node, "width", "0.9");
    draw_set(node, "fillcolor", isnan(share) ? PAPER : share_colour(arena, share));
    draw_identify(canvas->diagram, node);
    draw_tooltip(canvas->diagram, node, state->doc ? state->doc : state->name);
    return node;
}

/* ---- Transitions ---- */

static void draw_transition(StateCanvas *canvas, const MachineTransition *transition)
{
    Arena *arena = canvas->arena;
    Agnode_t *to = state_node(canvas, transition->to);
    Agedge_t *edge = agedge(canvas->graph, canvas->nodes[transition->from], to, NULL, true);
    const char *event = trigger_words(arena, transition->element), *doc = xml_value(transition->element, "doc");
    Text label = {arena};
    text_add(&label, "<TABLE BORDER=\"0\" CELLSPACING=\"0\" CELLPADDING=\"3\"><TR><TD>");
    add_words(&label, event, action_words(arena, transition->element));
    text_add(&label, "</TD></TR></TABLE>");
    draw_markup(edge, "label", text_string(&label));
    draw_set(edge, "fontsize", "11");
    draw_set(edge, "fontcolor", INK);
    if (transition->input == MACHINE_NONE)
        draw_set(edge, "style", "dashed");
    draw_identify(canvas->diagram, edge);
    draw_tooltip(canvas->diagram, edge, doc ? doc : event);
}

static void draw_start(StateCanvas *canvas)
{
    Agnode_t *dot =
        draw_node(canvas->diagram, canvas->graph, arena_format(canvas->arena, "%s start", canvas->block->path));
    draw_set(dot, "shape", "point");
    draw_set(dot, "width", "0.12");
    draw_identify(canvas->diagram, dot);
    draw_tooltip(canvas->diagram, dot, "start");
    Agedge_t *edge = agedge(canvas->graph, dot, state_node(canvas, canvas->machine->start), NULL, true);
    draw_identify(canvas->diagram, edge);
    draw_tooltip(canvas->diagram, edge, "start");
}

Agnode_t **draw_states(Diagram *diagram, Agraph_t *graph, const Block *block)
{
    const StateMachine *machine = block->machine;
    StateCanvas canvas = {diagram, diagram->arena, graph,
                          block,   machine,        ARENA_NEW(diagram->arena, Agnode_t *, machine->states.count)};
    draw_start(&canvas);
    for (size_t done = 0, unreached = 0; done < machine->states.count; done++) {
        while (done == canvas.order.count)
            state_node(&canvas, unreached++);
        const MachineTransition *transition = NULL;
        for (size_t i = 0; (transition = transition_at(&machine->states.items[canvas.order.items[done]], i)); i++)
            if (transition->to != MACHINE_NONE)
                draw_transition(&canvas, transition);
    }
    return canvas.nodes;
}

/* ---- A machine alone ---- */

static const char *variable_line(const Diagram *diagram, const Block *block, const MachineVariable *variable)
{
    const char *initial = xml_value(variable->element, "value");
    double mean = metric_of(diagram, block, variable->name);
    return isnan(mean) || variable->is_detail
               ? arena_format(diagram->arena, "%s starts at %s", variable->name, initial ? initial : "0")
               : arena_format(diagram->arena, "%s averages %s", variable->name,
                              quantity_text(mean, variable->unit, 3).text);
}

/* Its name, and what the names on its arrows stand for. A class shows only its own defaults. */
static const char *title(const Diagram *diagram, const Block *block)
{
    enum { IN_A_ROW = 4, MOST_NOTES = 16 };
    Arena *arena = diagram->arena;
    Strings notes = {0};
    for (const Setting *setting = block->settings; setting < block->settings + block->setting_count; setting++)
        if (setting->value.kind != VALUE_NONE && (setting->is_default || !diagram->options.definition))
            PUSH(arena, notes,
                 arena_format(arena, "%s = %s", setting->name,
                              brief_value(arena, &setting->value, diagram->options.time_unit)));
    for (size_t i = 0; i < block->machine->variables.count; i++)
        PUSH(arena, notes, variable_line(diagram, block, &block->machine->variables.items[i]));
    Text text = {arena};
    text_format(&text, "<TABLE BORDER=\"0\"><TR><TD><FONT POINT-SIZE=\"16\"><B>%s</B></FONT></TD></TR><TR><TD>",
                draw_escaped(arena, block->path));
    for (size_t i = 0; i < notes.count && i <= MOST_NOTES; i++)
        text_format(&text, "%s<FONT POINT-SIZE=\"11\" COLOR=\"" FAINT_INK "\">  %s  </FONT>",
                    i && i % IN_A_ROW == 0 ? "<BR/>" : "", i < MOST_NOTES ? line_markup(arena, notes.items[i]) : "…");
    text_add(&text, "</TD></TR></TABLE>");
    return text_string(&text);
}

void draw_machine(Diagram *diagram)
{
    draw_set(diagram->graph, "rankdir", "LR");
    draw_set(diagram->graph, "ranksep", "0.4");
    draw_set(diagram->graph, "nodesep", STATE_GAP);
    draw_states(diagram, diagram->graph, diagram->options.root);
    draw_markup(diagram->graph, "label", title(diagram, diagram->options.root));
    draw_set(diagram->graph, "labelloc", "t");
}

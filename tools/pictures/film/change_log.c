#include "change_log.h"

#include "base/text.h"
#include "graph/timeline.h"

#include <math.h>

static bool is_set(const Value *value)
{
    return value->kind == VALUE_BOOLEAN && value->number != 0;
}

static const char *note_text(const TimedValue *step, Arena *arena)
{
    static const char down[] = ".down";
    if (step->value.kind != VALUE_BOOLEAN || !ends_with(step->cause, down))
        return arena_format(arena, "%s = %s", step->cause, value_string(arena, &step->value));
    return arena_format(arena, "%.*s %s", (int)(strlen(step->cause) - strlen(down)), step->cause,
                        is_set(&step->value) ? "fails" : "returns");
}

static int by_time_and_text(const void *a, const void *b)
{
    const ChangeNote *first = a, *second = b;
    return first->time != second->time ? (first->time > second->time) - (first->time < second->time)
                                       : natural_compare(first->text, second->text);
}

ChangeNotes change_notes(const Graph *graph, Arena *arena)
{
    ChangeNotes notes = {0};
    for (size_t i = 0; i < graph->timelines.count; i++) {
        const Timeline *timeline = graph->timelines.items[i];
        for (size_t k = 0, count = steps_until(timeline, graph->stop_seconds); k < count; k++)
            if (timeline->steps.items[k].is_stated)
                PUSH(arena, notes,
                     (ChangeNote){timeline->steps.items[k].time, note_text(&timeline->steps.items[k], arena)});
    }
    sort(notes.items, notes.count, sizeof *notes.items, by_time_and_text);
    size_t kept = 0;
    for (size_t i = 0; i < notes.count; i++)
        if (!kept || by_time_and_text(&notes.items[kept - 1], &notes.items[i]) != 0)
            notes.items[kept++] = notes.items[i];
    notes.count = kept;
    return notes;
}

DownTimes down_times(const Graph *graph, const Block *block, Arena *arena)
{
    DownTimes times = {0};
    const Setting *down = block_setting(block, "down");
    const Timeline *timeline = setting_timeline(graph, down);
    if (down && is_set(&down->value))
        PUSH(arena, times, (DownTime){0, INFINITY});
    for (size_t i = 0, count = timeline ? steps_until(timeline, graph->stop_seconds) : 0; i < count; i++) {
        const TimedValue *step = &timeline->steps.items[i];
        if (is_set(&step->value))
            PUSH(arena, times, (DownTime){step->time, INFINITY});
        else if (times.count)
            times.items[times.count - 1].to = fmin(step->time, times.items[times.count - 1].to);
    }
    return times;
}

void write_change_log(Writer *writer, const Graph *graph, const Block *galaxy)
{
    ChangeNotes notes = change_notes(graph, writer_arena(writer));
    open_list(writer, "changes", 2);
    for (size_t i = 0; i < notes.count; i++) {
        open_object(writer, NULL, 0);
        number_field(writer, "time", notes.items[i].time);
        text_field(writer, "text", notes.items[i].text);
        close_nested(writer);
    }
    close_nested(writer);
    open_list(writer, "outages", 2);
    for (size_t i = 0; i < galaxy->child_count; i++) {
        DownTimes times = down_times(graph, galaxy->children[i], writer_arena(writer));
        for (size_t k = 0; k < times.count; k++) {
            open_object(writer, NULL, 0);
            text_field(writer, "block", galaxy->children[i]->path);
            number_field(writer, "from", times.items[k].from);
            number_field(writer, "to", isinf(times.items[k].to) ? NAN : times.items[k].to);
            close_nested(writer);
        }
    }
    close_nested(writer);
}

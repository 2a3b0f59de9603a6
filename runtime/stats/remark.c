/* Words an answer's basis as a note. */
#include "remark.h"

#include "base/text.h"

#include <math.h>

static const char *const words[] = {
    [ORR_EXACT] = "exact", [ORR_APPROXIMATE] = "approximate", [ORR_UNSTABLE] = "unstable"};

OrrAccuracy accuracy_of_note(const char *note)
{
    for (OrrAccuracy accuracy = ORR_EXACT; note && accuracy <= ORR_UNSTABLE; accuracy++)
        if (starts_with(note, words[accuracy]))
            return accuracy;
    return ORR_UNSTATED;
}

Remark remark_on_gauge(const OrrGauge *gauge)
{
    return (Remark){gauge->ci95, accuracy_of_note(gauge->note), {ORR_UNSTATED, gauge->note}};
}

Remark remark_on_answer(const OrrAnswer *answer)
{
    OrrAccuracy accuracy = answer->basis.accuracy <= ORR_UNSTABLE ? answer->basis.accuracy : ORR_UNSTATED;
    return (Remark){NAN, accuracy, {accuracy, answer->basis.reason}};
}

const char *remark_note(Notebook *notebook, const Remark *remark)
{
    const char *word = words[remark->wording.accuracy], *reason = remark->wording.reason;
    if (!reason)
        return NULL;
    Map *notes = &notebook->notes[remark->wording.accuracy];
    char *note = map_get(notes, reason);
    if (!note) {
        note = word ? arena_format(notebook->arena, "%s: %s", word, reason) : arena_string(notebook->arena, reason);
        map_put(notebook->scratch, notes, arena_string(notebook->scratch, reason), note);
    }
    return note;
}

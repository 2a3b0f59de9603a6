#include "study/inputs.h"

#include "base/file.h"
#include "expr/formula.h"

typedef struct {
    Arena *scratch;
    uint64_t hash;
    Map files;                  /* that are already in the hash */
    const Distribution *latest; /* an array's blocks share one, which may be large */
} Hasher;

static void add_number(Hasher *self, double number)
{
    char text[32];
    snprintf(text, sizeof text, "%a ", number);
    self->hash = text_hash(self->hash, text);
}

/* Opening a pipe or a device would take data from its reader. A star's text may as well name an output. */
static void add_file(Hasher *self, const char *path)
{
    if (map_get(&self->files, path) || file_status(path).kind != FILE_REGULAR)
        return;
    map_put(self->scratch, &self->files, path, self);
    Text bytes = {self->scratch};
    const char *content = peek_at_file(&bytes, path, NULL)
                              ? decode_text(self->scratch, text_string(&bytes), bytes.count, path, NULL)
                              : NULL;
    self->hash = text_hash(text_hash(self->hash, content ? content : ""), "\f");
}

static void add_distribution(Hasher *self, const Distribution *distribution)
{
    if (!distribution || distribution == self->latest)
        return;
    add_number(self, distribution->mean);
    for (size_t i = 0; i < distribution->choice_count; i++) {
        add_number(self, distribution->choices[i].value);
        add_number(self, distribution->choices[i].probability);
    }
    for (size_t i = 0; i < distribution->defining_numbers; i++)
        add_number(self, distribution->numbers[i]);
    add_distribution(self, distribution->inner);
    self->latest = distribution;
}

static void add_formula(Hasher *self, const Formula *formula)
{
    add_distribution(self, formula->distribution);
    for (size_t i = 0; i < FORMULA_OPERANDS && formula->operands[i]; i++)
        add_formula(self, formula->operands[i]);
    for (size_t i = 0; i < formula->item_count; i++)
        add_formula(self, formula->items[i]);
}

static void add_value(Hasher *self, const Value *value)
{
    if (value->kind == VALUE_NUMBER) /* which may be the mean of a file's data */
        add_number(self, value->number);
    else if (value->kind == VALUE_DISTRIBUTION)
        add_distribution(self, value->distribution);
    else if (value->kind == VALUE_FORMULA)
        add_formula(self, value->formula);
    else if (value->kind == VALUE_WORD && value->arguments)
        add_value(self, value->arguments);
    for (size_t i = 0; value->kind == VALUE_LIST && i < value->count; i++)
        add_value(self, &value->items[i]);
}

uint64_t inputs_hash(const Model *model, Arena *scratch)
{
    Hasher self = {scratch, TEXT_HASH_START};
    for (size_t i = 0; i < model->files.count; i++)
        add_file(&self, model->files.items[i]);
    for (size_t i = 0; i < model->graph.stars.count; i++) {
        const Block *block = model->graph.stars.items[i];
        for (size_t k = 0; k < block->star->params.count; k++) {
            const Setting *setting = &block->star_settings[k];
            if (setting->value.kind == VALUE_TEXT && block->star->params.items[k].field.type == ORR_TYPE_TEXT)
                add_file(&self,
                         path_beside(scratch, setting->place.line ? setting->place.file : NULL, setting->value.text));
            add_value(&self, &setting->value);
        }
    }
    return self.hash;
}

void report_other_model(Diagnostics *diagnostics, const Diagnostics *messages)
{
    escape_if_out_of_memory(messages);
    report_error(diagnostics, CODE_FILES_DIFFER, (Place){0},
                 "another process could not load the same model; every machine must see the same files");
    if (messages->errors)
        diagnostics_add(diagnostics, *first_error(messages));
}

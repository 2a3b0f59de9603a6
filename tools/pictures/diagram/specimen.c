#include "specimen.h"

#include "base/file.h"
#include "model/library.h"
#include "study/owned.h"

/* Any value that lets the galaxy be built; a diagram of a class shows none of them. */
static const char *sample_value(const OrrParam *param)
{
    if (param->choices)
        return param->choices;
    if (param->field.type == ORR_TYPE_BOOLEAN)
        return "false";
    return param->range && ends_with(param->range, " 1]") ? "0.5" : "2";
}

static bool takes_resources(const OrrParam *param)
{
    return param->field.type == ORR_TYPE_RESOURCES && !param->optional;
}

static const char *universe_around(Arena *arena, const Galaxy *galaxy, const char *class)
{
    Text xml = {arena};
    const char *name = galaxy->name;
    text_format(&xml, "<universe name=\"%s\" stop=\"1s\"><star name=\"%s\" class=\"%s\"", name, name,
                xml_escape(arena, class));
    for (size_t i = 0; i < galaxy->params.count; i++) {
        const OrrParam *param = &galaxy->params.items[i];
        const char *value = sample_value(param);
        if (takes_resources(param))
            text_format(&xml, " %s=\"_%s_units\"", param->name, param->name);
        else if (!param->value && !param->optional)
            text_format(&xml, " %s=\"%.*s\"", param->name, (int)strcspn(value, " "), value);
    }
    text_add(&xml, "/><star name=\"_before\" class=\"Source\" interval=\"1s\"/><star name=\"_after\" class=\"Sink\"/>");
    for (size_t i = 0; i < galaxy->params.count; i++)
        if (takes_resources(&galaxy->params.items[i]))
            text_format(&xml, "<resource name=\"_%s_units\" units=\"inf\"/>", galaxy->params.items[i].name);
    for (size_t i = 0; i < galaxy->ports.count; i++) {
        const Port *port = &galaxy->ports.items[i];
        for (int slot = 0; port->is_bus && slot < 2; slot++) {
            const char *end = arena_format(arena, "%s.%s[%d]", name, port->name, slot);
            text_format(&xml, "<connect from=\"%s\" to=\"%s\"/>", port->is_input ? "_before" : end,
                        port->is_input ? end : "_after");
        }
    }
    text_add(&xml, "</universe>");
    return text_string(&xml);
}

/* `class` is its name, or its path from the working folder. */
static Specimen load_galaxy(const Galaxy *galaxy, const char *class, LoadOptions options, Arena *arena,
                            Diagnostics *diagnostics)
{
    if (galaxy->is_faulty)
        return (Specimen){0};
    Strings sets = {0};
    for (size_t i = 0; i < options.sets.count; i++)
        PUSH(arena, sets, arena_format(arena, "%s.%s", galaxy->name, options.sets.items[i]));
    options.sets = sets;
    options.path = strchr(class, '/') ? galaxy->name : galaxy->element->place.file;
    options.text = universe_around(arena, galaxy, class);
    options.as_drawn = true;
    /* Its ports are unwired, which is no cause for a warning here. */
    SCRATCH_DIAGNOSTICS(own);
    Model *model = model_load_into(arena, &options, &own);
    if (!model) {
        escape_if_out_of_memory(&own);
        bool names_outside = false;
        for (size_t i = 0; i < own.list.count; i++) {
            if (own.list.items[i].is_error)
                diagnostics_add(diagnostics, own.list.items[i]);
            names_outside |= own.list.items[i].code == CODE_UNKNOWN_BLOCK;
        }
        report_error(diagnostics, CODE_MISSING_PARAMETER, galaxy->element->place, "'%s' cannot be built on its own; %s",
                     galaxy->name,
                     names_outside ? "if it names what a model around it has, draw that model with " OPTION("block")
                                   : "give its parameters with " OPTION("set") " NAME=VALUE");
    }
    return (Specimen){model, model ? block_child(model->graph.universe, galaxy->name) : NULL, galaxy->element};
}

static void report_unknown(const LoadOptions *options, Library *library)
{
    Suggestion suggestion = {options->path};
    Strings names = library_names(library);
    for (size_t i = 0; i < names.count; i++)
        suggestion_offer(&suggestion, names.items[i]);
    report_error(library->diagnostics, CODE_UNKNOWN_CLASS, (Place){options->path}, "there is no such file or galaxy%s",
                 suggestion_text(library->arena, &suggestion));
}

Specimen specimen_load(const LoadOptions *options, Arena *arena, Diagnostics *diagnostics)
{
    Library library = {arena, diagnostics, .registry = options->registry};
    PUSH(arena, library.folders, ".");
    for (size_t i = 0; i < options->library.count; i++)
        PUSH(arena, library.folders, options->library.items[i]);
    const Galaxy *galaxy = NULL;
    LoadOptions universe = *options;
    if (is_identifier(options->path) && !file_exists(options->path)) {
        size_t errors = diagnostics->errors;
        galaxy = library_find(&library, options->path);
        if (!galaxy && diagnostics->errors == errors)
            report_unknown(options, &library);
        return galaxy ? load_galaxy(galaxy, options->path, *options, arena, diagnostics) : (Specimen){0};
    }
    if (!options->text && strchr(options->path, '/') && !file_exists(options->path) &&
        (galaxy = library_find(&library, options->path)))
        return load_galaxy(galaxy, options->path, *options, arena, diagnostics);
    /* It is read once only, since it may be a pipe. */
    if (!universe.text && !(universe.text = read_text_file(arena, options->path, (Place){0}, diagnostics)))
        return (Specimen){0};
    XmlElement *root = xml_parse(arena, universe.text, options->path, NULL);
    if (root && defines_class(root)) {
        galaxy = library_define(&library, root);
        return load_galaxy(galaxy, galaxy->name, *options, arena, diagnostics);
    }
    Model *model = model_load_into(arena, &universe, diagnostics);
    return (Specimen){model, model ? model->graph.universe : NULL};
}

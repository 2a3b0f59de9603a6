/* orrery schema: gathers every class that a model may use, and prints the XML Schema. */
#include "operations/xml_schema.h"

#include "operations/destination.h"

static const unsigned char *const examples[] = {
#define TEXT(name, ...) (const unsigned char[]){__VA_ARGS__},
#include "examples.inc"
#undef TEXT
};

/* Each file has a library of its own, since two models may give one name to different galaxies. */
static void add_galaxies_of(Invocation *invocation, XmlElement *root, Diagnostics *diagnostics, Reference *classes)
{
    Arena *arena = invocation->arena;
    if (!root)
        return;
    Library library = {arena, diagnostics, .registry = registry_create(arena, NULL)};
    Galaxy *galaxy = library_declare(&library, root);
    if (diagnostics) /* the examples lie in no folder, and their libraries are among them */
        library_import(&library, root);
    library_complete(&library, galaxy);
    if (galaxy->name && defines_class(root))
        map_put(arena, &library.galaxies, galaxy->name, (void *)galaxy);
    Reference found = reference_create(&library, library.registry, NULL);
    for (size_t i = 0; i < found.count; i++)
        PUSH(arena, *classes, found.items[i]);
}

static Status schema(Invocation *invocation)
{
    const char *path = option_value(invocation, "output");
    if (path && !reserve_output(invocation, path))
        return STATUS_FAILED;
    Library library = {invocation->arena, invocation->diagnostics, library_default_folders(invocation->arena),
                       invocation->registry};
    Reference classes = reference_create(&library, invocation->registry, NULL);
    /* People start from copies of the examples. */
    for (size_t i = 0; i < COUNT_OF(examples); i++)
        add_galaxies_of(invocation, xml_parse(invocation->arena, (const char *)examples[i], "", NULL), NULL, &classes);
    for (size_t i = 0; i < invocation->request.arguments.count; i++) {
        XmlElement *root =
            xml_read(invocation->arena, invocation->request.arguments.items[i], (Place){0}, invocation->diagnostics);
        add_galaxies_of(invocation, root, invocation->diagnostics, &classes);
    }
    OutputFile file = {0};
    DEFER(output_release, &file);
    if (invocation->diagnostics->errors || (path && !open_output(invocation, &file, path)))
        return STATUS_FAILED;
    schema_print(&classes, invocation->arena, path ? file.stream : console_out(invocation));
    return !path || output_commit(&file, invocation->diagnostics) ? STATUS_DONE : STATUS_FAILED;
}

static const Option options[] = {
    PLUGIN_OPTION,
    {"output", OPTION_PATH, "FILE", "write it to a file", .letter = "-o"},
    {0},
};

const Command schema_command = {
    .name = "schema",
    .arguments = "[FILE...]",
    .summary = "print an XML Schema, with which editors complete and check models",
    .details = "It knows the stars, and the galaxies of the library, of the examples, of ORRERY_PATH and of each FILE, "
               "with those that it imports.",
    .example = "orrery schema -o orrery.xsd",
    .option_groups = (const Option *const[]){options, NULL},
    .run = schema,
};

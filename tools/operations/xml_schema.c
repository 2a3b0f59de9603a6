#include "xml_schema.h"

#include "options.h"

typedef struct {
    const char *name;
    Text doc;
    Strings words;  /* that an editor offers */
    bool is_closed; /* nothing but the words is allowed */
    bool is_required;
} Attribute;

typedef struct {
    VECTOR(Attribute *) list;
    Map by_name;
} Attributes;

typedef struct {
    const Reference *classes;
    Arena *arena;
    FILE *stream;
} Schema;

/* ---- Collecting an element's attributes ---- */

static Attribute *attribute_named(const Schema *schema, Attributes *attributes, const char *name)
{
    Attribute *attribute = map_get(&attributes->by_name, name);
    if (!attribute) {
        attribute = ARENA_NEW(schema->arena, Attribute, 1);
        *attribute = (Attribute){name, {schema->arena}};
        map_put(schema->arena, &attributes->by_name, name, attribute);
        PUSH(schema->arena, attributes->list, attribute);
    }
    return attribute;
}

static void offer(const Schema *schema, Attribute *attribute, const char *words)
{
    Strings list = split_list(schema->arena, words, ' ');
    for (size_t i = 0; i < list.count; i++) {
        bool is_new = *list.items[i];
        for (size_t k = 0; k < attribute->words.count; k++)
            is_new = is_new && !same(attribute->words.items[k], list.items[i]);
        if (is_new)
            PUSH(schema->arena, attribute->words, list.items[i]);
    }
}

/* The modules of a family; without one, the stars and galaxies. */
static void offer_classes(const Schema *schema, Attribute *attribute, const char *family)
{
    for (size_t i = 0; i < schema->classes->count; i++) {
        const ClassEntry *entry = &schema->classes->items[i];
        if (family ? entry->family && same(entry->family, family) : !entry->family)
            offer(schema, attribute, entry->name);
    }
}

static void add_parameter(const Schema *schema, Attributes *attributes, const char *owner, const OrrParam *param)
{
    Attribute *attribute = attribute_named(schema, attributes, param->name);
    text_format(&attribute->doc, "%s%s (%s%s%s): %s", attribute->doc.count ? "\n" : "", owner,
                param_type_text(schema->arena, param), param->unit && *param->unit ? ", " : "",
                param->unit ? param->unit : "", param->doc ? param->doc : "");
    if (param->choices)
        offer(schema, attribute, param->choices);
    else if (param->field.type == ORR_TYPE_BOOLEAN)
        offer(schema, attribute, "true false");
    else if (param->family)
        offer_classes(schema, attribute, param->family);
}

static void add_own(const Schema *schema, Attributes *attributes, const char *names, bool is_required)
{
    Strings list = *names ? split_list(schema->arena, names, ' ') : (Strings){0};
    for (size_t i = 0; i < list.count; i++) {
        const char *name = list.items[i];
        Attribute *attribute = attribute_named(schema, attributes, name);
        attribute->is_required = is_required;
        attribute->is_closed = word_index("bus optional detail shared type job", name) >= 0;
        if (same(name, "job"))
            offer(schema, attribute, job_use_names);
        else if (attribute->is_closed)
            offer(schema, attribute, same(name, "type") ? param_type_names : "true false");
        else if (same(name, "time_unit"))
            offer(schema, attribute, time_unit_names);
        else if (same(name, "class"))
            offer_classes(schema, attribute, NULL);
        for (unsigned method = ORR_SIMULATION; same(name, "method") && method <= ORR_TFA; method *= 2)
            offer(schema, attribute, method_name(method));
    }
}

static Attributes attributes_of(const Schema *schema, const ElementForm *form)
{
    Attributes attributes = {0};
    add_own(schema, &attributes, form->allowed ? form->allowed : star_attribute_names, false);
    add_own(schema, &attributes, form->required, true);
    for (size_t i = 0; !form->allowed && i < schema->classes->count; i++) {
        const ClassEntry *entry = &schema->classes->items[i];
        for (size_t k = 0; !entry->family && k < entry->params.count; k++)
            add_parameter(schema, &attributes, entry->name, &entry->params.items[k]);
    }
    return attributes;
}

/* ---- Printing ---- */

static void print_doc(const Schema *schema, int indent, const char *doc)
{
    fprintf(schema->stream, "%*s<xs:annotation><xs:documentation>%s</xs:documentation></xs:annotation>\n", indent, "",
            xml_escape(schema->arena, doc));
}

/* An open list is a union with any text, since an expression may stand in place of a word. */
static void print_words(const Schema *schema, const Attribute *attribute)
{
    fprintf(schema->stream, "        %s<xs:simpleType><xs:restriction base=\"xs:string\">\n",
            attribute->is_closed ? "" : "<xs:simpleType><xs:union memberTypes=\"xs:string\">");
    for (size_t i = 0; i < attribute->words.count; i++)
        fprintf(schema->stream, "          <xs:enumeration value=\"%s\"/>\n",
                xml_escape(schema->arena, attribute->words.items[i]));
    fprintf(schema->stream, "        </xs:restriction></xs:simpleType>%s\n",
            attribute->is_closed ? "" : "</xs:union></xs:simpleType>");
}

static void print_attribute(const Schema *schema, const Attribute *attribute)
{
    bool is_empty = !attribute->doc.count && !attribute->words.count;
    fprintf(schema->stream, "      <xs:attribute name=\"%s\"%s%s>\n", xml_escape(schema->arena, attribute->name),
            attribute->is_required ? " use=\"required\"" : "", is_empty ? "/" : "");
    if (attribute->doc.count)
        print_doc(schema, 8, text_string(&attribute->doc));
    if (attribute->words.count)
        print_words(schema, attribute);
    fputs(is_empty ? "" : "      </xs:attribute>\n", schema->stream);
}

static void print_children(const Schema *schema, const ElementForm *parent)
{
    fputs("      <xs:choice minOccurs=\"0\" maxOccurs=\"unbounded\">\n", schema->stream);
    for (const ElementForm *form = element_forms; form->name; form++)
        if (may_stand_in(form, parent->name))
            fprintf(schema->stream, "        <xs:element ref=\"%s\"/>\n", form->name);
    fputs("      </xs:choice>\n", schema->stream);
}

static void print_element(const Schema *schema, const ElementForm *form)
{
    fprintf(schema->stream, "  <xs:element name=\"%s\">\n", form->name);
    print_doc(schema, 4, form->doc);
    fputs("    <xs:complexType>\n", schema->stream);
    if (form->has_children)
        print_children(schema, form);
    else
        fputs("      <xs:simpleContent><xs:extension base=\"blank\">\n", schema->stream);
    Attributes attributes = attributes_of(schema, form);
    for (size_t i = 0; i < attributes.list.count; i++)
        print_attribute(schema, attributes.list.items[i]);
    fprintf(schema->stream, "%s    </xs:complexType>\n  </xs:element>\n",
            form->has_children ? "" : "      </xs:extension></xs:simpleContent>\n");
}

void schema_print(const Reference *classes, Arena *arena, FILE *stream)
{
    Schema schema = {classes, arena, stream};
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n"
          "<!-- The models of Orrery " ORRERY_VERSION ", written by `orrery schema`. -->\n"
          "<xs:schema xmlns:xs=\"http://www.w3.org/2001/XMLSchema\">\n"
          "  <xs:simpleType name=\"blank\">\n"
          "    <xs:restriction base=\"xs:token\"><xs:length value=\"0\"/></xs:restriction>\n"
          "  </xs:simpleType>\n",
          stream);
    for (const ElementForm *form = element_forms; form->name; form++)
        print_element(&schema, form);
    fputs("</xs:schema>\n", stream);
}

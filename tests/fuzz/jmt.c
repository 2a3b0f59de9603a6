/* The input as a model of JMT's. The import itself loads and tries the universe that it makes. */
#include "import/jmt.h"

#include "builtin.h"
#include "graph/registry.h"
#include "model/xml.h"
#include "targets.h"

bool fuzz_jmt(const FuzzInput *input)
{
    OrrRegistry *registry = registry_create(input->arena, input->diagnostics);
    register_builtin_stars(registry);
    JmtFile file = {"input.jsimg", input->text, "output.xml", "input.jsimg", "output.xml", registry};
    ImportedModel imported;
    if (!jmt_import(&imported, &file, input->arena, input->diagnostics))
        return false;
    promise(imported.stop > 0 && xml_parse(input->arena, imported.text, "output.xml", NULL));
    return true;
}

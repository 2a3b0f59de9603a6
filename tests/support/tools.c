#include "support/tools.h"

#include "support/support.h"

#include <stdlib.h>

void require_tool(const char *name, const char *probe)
{
    if (shell("%s", probe).status == 0)
        return;
    const char *ci = getenv("CI");
    if (ci && same(ci, "true"))
        fail_msg("this test needs %s, and under CI=true none is skipped", name);
    print_message("this test needs %s\n", name);
    skip();
}

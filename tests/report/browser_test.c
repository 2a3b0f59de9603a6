/* Writes reports, and has browse.py use them in Chromium. */
#include "models.h"
#include "support/tools.h"

TEST(the_controls_of_a_report_do_what_they_say)
{
    require_tool("Chromium and Python", "command -v chromium && command -v python3");
    succeed("orrery report %s -o clockwork.html", clockwork());
    succeed("orrery report %s --stop 25s --warmup 5s -o network.html", triangle());
    succeed("orrery report net/network.xml --stop 25s --warmup 5s -o failure.html "
            "--change '10s:link[A:B].down=true' --change '20s:link[A:B].down=false'");
    succeed("orrery report %s --method analytic -o analytic.html", single_queue());
    succeed("program=$(command -v orrery); PATH=/nowhere $program report queue.xml -o plotless.html");
    succeed("python3 -B %s", source_path("tests/report/browse.py"));
}

/* Writes reports, and has browse.py use them in Chromium. */
#include "models.h"
#include "support/tools.h"

/* More stations than a page has diagrams. Desk N is busy N/2 % of the time. */
static const char *many_desks(void)
{
    Text text = {test_arena()};
    text_add(&text, "<universe name='many' stop='200s' warmup='100s'><star name='a' class='Source' interval='1s'/>"
                    "<star name='z' class='Sink'/>");
    for (int i = 1; i <= 160; i++)
        text_format(&text, "<star name='desk%d' class='station' service='%dms'/><connect from='%s' to='desk%d'/>", i,
                    5 * i, i == 1 ? "a" : format("desk%d", i - 1), i);
    text_add(&text, "<connect from='desk160' to='z'/></universe>");
    return put_file("many.xml", text_string(&text));
}

static const char *lamp(void)
{
    return put_file("lamp.xml", "<universe stop='400s'><machine name='blinker' start='dark'>"
                                "<state name='dark'><on after='3s' goto='lit'/></state>"
                                "<state name='lit'><on after='1s' goto='dark'/></state></machine>"
                                "<star name='lamp' class='blinker'/></universe>");
}

TEST(the_controls_of_a_report_do_what_they_say)
{
    require_tool("Chromium and Python", "command -v chromium && command -v python3");
    succeed("orrery report %s -o clockwork.html", clockwork());
    succeed("orrery report %s --stop 25s --warmup 5s -o network.html", triangle());
    succeed("orrery report net/network.xml --stop 25s --warmup 5s -o failure.html "
            "--change '10s:link[A:B].down=true' --change '20s:link[A:B].down=false'");
    succeed("orrery report %s --method analytic -o analytic.html", single_queue());
    succeed("program=$(command -v orrery); PATH=/nowhere $program report queue.xml -o plotless.html");
    succeed("program=$(command -v orrery); PATH=/nowhere $program report %s -o many.html", many_desks());
    succeed("orrery report %s -o lamp.html", lamp());
    succeed("orrery failures net/network.xml -o finding.html");
    succeed("python3 -B %s", source_path("tests/report/browse.py"));
}

/* orrery schema, as xmllint judges by it. */
#include "support/program.h"

static Outcome validate(const char *elements)
{
    put_file("model.xml", format("<universe stop='1s' xmlns:xsi='http://www.w3.org/2001/XMLSchema-instance'"
                                 " xsi:noNamespaceSchemaLocation='orrery.xsd'>%s</universe>",
                                 elements));
    return shell("xmllint --noout --schema orrery.xsd model.xml");
}

TEST(every_shipped_or_generated_file_is_valid)
{
    succeed(
        "orrery schema -o orrery.xsd && orrery new universe && orrery generate '%s' --matrix '%s' --nodes '%s' -o bwin",
        source_path("config/bwin/links.csv"), source_path("config/bwin/matrix.csv"),
        source_path("config/bwin/nodes.csv"));
    Outcome outcome = shell("find . '%s' '%s' -name '*.xml' -exec xmllint --noout --schema orrery.xsd {} +",
                            source_path("galaxies"), source_path("universes"));
    if (outcome.status != 0)
        fail_msg("%s", strstr(outcome.err, "error") ? strstr(outcome.err, "error") : outcome.err);
    assert_contains(outcome.err, "network.xml validates");
    assert_contains(outcome.err, "routerPort.xml validates");
    assert_contains(outcome.err, "mm1.xml validates");
}

TEST(mistakes_are_rejected_by_name)
{
    static const char *const mistakes[][2] = {
        {"<satr name='a' class='Sink'/>", "satr"},
        {"<star name='a' class='station' servce='1s'/>", "servce"},
        {"<star name='a'/>", "'class' is required"},
        {"<connect from='a' to='b' form='c'/>", "form"},
        {"<input name='in'/>", "input"},
        {"<if test='true'><param name='a'/></if>", "param"},
        {"<param name='a' type='float'/>", "float"},
        {"<param name='a'>3</param>", "length"},
    };
    succeed("orrery schema > orrery.xsd");
    assert_int_equal(
        validate("<star name='a' class='station' service='1s' discipline='x ? lifo : fifo'>\n</star>").status, 0);
    for (size_t i = 0; i < COUNT_OF(mistakes); i++) {
        Outcome outcome = validate(mistakes[i][0]);
        assert_int_equal(outcome.status, 3);
        assert_contains(outcome.err, mistakes[i][1]);
    }
}

TEST(the_galaxies_of_a_named_file_add_their_parameters)
{
    static const char own[] = "<galaxy name='shop'><param name='tills' doc='&lt;&amp;'/></galaxy>"
                              "<star name='a' class='shop' tills='2'/>";
    succeed("orrery schema > orrery.xsd");
    assert_contains(validate(own).err, "'tills' is not allowed");
    succeed("orrery schema model.xml > orrery.xsd");
    assert_int_equal(validate(own).status, 0);
    put_file("shop.xml", "<galaxy name='shop'><param name='tills'/></galaxy>");
    succeed("orrery schema shop.xml > orrery.xsd");
    assert_int_equal(validate(own).status, 0);
    assert_contains(complaint(1, "schema absent.xml"), "absent.xml");
}

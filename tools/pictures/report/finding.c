/* What a command has found, as the first section of a report. */
#include "sections.h"

const char *report_finding(const Report *report)
{
    const ReportFinding *finding = &report->options.finding;
    Arena *arena = report->arena;
    if (!finding->document.write)
        return "";
    const char *figures = finding->figure ? report_hung(report, finding->figure) : "";
    return arena_format(arena, "<section id=\"finding\">\n<h2>%s</h2>\n%s%s%s%s</section>\n<h2>%s</h2>",
                        xml_escape(arena, finding->title), document_html(finding->document, arena),
                        *figures ? "<div class=\"figures\">" : "", figures, *figures ? "</div>" : "",
                        xml_escape(arena, finding->run_title));
}

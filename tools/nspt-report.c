/* Tables, figures and warnings to a report for people. */
#include "cli/options.h"
#include "files/output.h"
#include "report/html.h"

int main(int argc, char **argv)
{
    const char *verdict = NULL, *warnings = NULL, *hints = NULL, *settings = NULL, *path = NULL;
    Report report = {.title = "report", .note = ""};
    int format = 0;
    const Option options[] = {
        {"format", "text|html|causes", "causes is a table of the warnings alone (default text)",
         .choice = &format},
        {"title", "TEXT", "of the page", .text = &report.title},
        {"note", "TEXT", "a remark to go with the verdict", .text = &report.note},
        {"verdict", "FILE", "the result in one line, and lines about it", .text = &verdict},
        {"warnings", "FILE", "messages of the tools, to be grouped by their tag",
         .text = &warnings},
        {"hints", "FILE", "lines of 'TAG...: where to look'", .text = &hints},
        {"settings", "FILE", "lines of NAME=VALUE, for the end of the page", .text = &settings},
        {"output", "FILE", "write to FILE, not to standard output", .text = &path},
        {0},
    };
    const Command command = {"nspt-report", "[TABLE|FIGURE...]",
                             "Lay out tables, figures and warnings, as text or as a web page.",
                             "nspt-report --warnings log.txt tables/*.tsv", options};
    const Operands parts = options_parse(&command, argc, argv);
    if (parts.count == 0 && !verdict && !warnings)
        cli_usage_error("there is nothing to report; name a table, or - for standard input");
    report.parts = parts.count;
    report.part = parts.item;
    report.verdict = strings_read(verdict);
    report.settings = strings_read(settings);
    report.causes = causes_read(warnings, hints);

    void (*const print[])(const Report *, FILE *) = {report_print, report_print_html,
                                                     report_print_causes};
    Output *output = output_open(path);
    print[format](&report, output_stream(output));
    output_close(output);

    causes_free(&report.causes);
    strings_free(&report.settings);
    strings_free(&report.verdict);
    return STATUS_OK;
}

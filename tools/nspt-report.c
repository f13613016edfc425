/* Results to tables for people, and those with figures and warnings to a report. */
#include "files/output.h"
#include "report/extract.h"
#include "report/html.h"
#include "table/table.h"

int main(int argc, char **argv)
{
    const char *verdict = NULL, *hints = NULL, *settings = NULL, *series = NULL, *idle = NULL,
               *path = NULL;
    Report report = {.title = "report", .note = ""};
    Extract extract = {0};
    int format = 0;
    const Option options[] = {
        {"table", "NAME", "make this table from the files, or the verdict, and no report",
         .text = &extract.table},
        LATTICES_OPTION(&extract),
        REFERENCE_OPTIONS(&extract),
        SYMBOL_OPTION(&extract),
        {"format", "text|html|causes|doubts", "the last two have the warnings alone (default text)",
         .choice = &format},
        {"title", "TEXT", "of the page", .text = &report.title},
        {"note", "TEXT", "a remark to go with the verdict", .text = &report.note},
        {"verdict", "FILE", "the result in one line, and lines about it", .text = &verdict},
        {"series", "FILE", "whose header gives the page its theory and method", .text = &series},
        {"warnings", "FILE", "messages of the tools, to be grouped by their tag",
         .text = &extract.warnings},
        {"hints", "FILE", "lines of 'TAG...: where to look'", .text = &hints},
        {"idle", "NAME[,NAME...]",
         "settings that cannot help here, so that their doubts are left out", .text = &idle},
        {"settings", "FILE", "lines of NAME=VALUE, for the input on the page", .text = &settings},
        {"output", "FILE", "write to FILE, not to standard output", .text = &path},
        {0},
    };
    const Command command = {
        "nspt-report", "[FILE...]",
        "Make a table of results for people, or lay out such tables, figures and warnings as text "
        "or as a web page.",
        "nspt-report --table sums --lattices 6,8 L6/sums.txt L8/sums.txt >sums.tsv\n"
        "nspt-report --warnings log.txt sums.tsv",
        options};
    report.parts = options_parse(&command, argc, argv);
    if (extract.table) {
        extract_write(&extract, report.parts, path);
        return STATUS_OK;
    }
    if (report.parts.count == 0 && !verdict && !extract.warnings)
        cli_usage_error("there is nothing to report; name a table, or - for standard input");
    Table table = series ? table_read(series, NULL) : (Table){0};
    report.series = series ? &table.header : NULL;
    report.verdict = strings_read(verdict);
    report.settings = strings_read(settings);
    report.idle = strings_split(idle ? idle : ",", ",");
    report.causes = causes_read(extract.warnings, hints);

    void (*const print[])(const Report *, FILE *) = {report_print, report_print_html,
                                                     report_print_causes, report_print_doubts};
    Output *output = output_open(path);
    print[format](&report, output_stream(output));
    output_close(output);

    causes_free(&report.causes);
    strings_free(&report.idle);
    strings_free(&report.settings);
    strings_free(&report.verdict);
    table_free(&table);
    return STATUS_OK;
}

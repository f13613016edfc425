/* What the mass of the sea does to a critical mass, or to the bilinears, measured on its fields. */
#include "critmass/sea.h"
#include "table/table.h"

int main(int argc, char **argv)
{
    const char *response = NULL;
    Destination to = {0};
    const Option options[] = {
        {"response", "FILE", "correct a series with this response, in place of measuring one",
         .text = &response},
        COLUMNS_OPTION,
        OUTPUT_OPTION(&to),
        NOTATION_OPTION(&to),
        {0},
    };
    const Command command = {
        "nspt-seamass", "[FILE...]",
        "Measure the response of the critical mass or the bilinears to the mass of the sea on "
        "two twin histories, or correct a series with it.",
        "nspt-seamass a.txt b.txt | nspt-average >response.txt\n"
        "nspt-seamass --response response.txt series.txt",
        options};
    const Operands files = options_parse(&command, argc, argv);
    sea_write(files, response, &to);
    return STATUS_OK;
}

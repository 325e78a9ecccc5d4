/*
 * Prints the throughput of each sample in the files that are named.
 *
 *     cc example.c $(pkg-config --cflags --libs zpcie)
 */
#include <locale.h>
#include <stdio.h>

#include <zpcie.h>

static void print_diagnostic(void *context, zpcie_severity severity, const char *file,
                             int64_t offset, const char *message)
{
    (void)context, (void)severity, (void)offset;
    fprintf(stderr, "%s: %s\n", file ? file : "zpcie", message);
}

static const char *text_of(zpcie_reader *reader, const char *column)
{
    const char *text = "unknown"; /* stays if the value is missing */
    zpcie_get_text(reader, zpcie_column_index(column), &text);
    return text;
}

int main(int count, char **paths)
{
    setlocale(LC_ALL, "");
    zpcie_reader *reader = zpcie_open();
    zpcie_on_diagnostic(reader, print_diagnostic, NULL);
    for (int i = 1; i < count; i++)
        zpcie_add_path(reader, paths[i]);

    zpcie_status status;
    while ((status = zpcie_next(reader)) == ZPCIE_OK)
        printf("%s %s %s %s MB/s out\n", text_of(reader, "start"), text_of(reader, "system"),
               text_of(reader, "pfid"), text_of(reader, "mb_out_per_s"));

    int is_complete = status == ZPCIE_END && zpcie_damage_count(reader) == 0;
    zpcie_close(reader);
    return !is_complete;
}

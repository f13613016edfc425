#include "study/data.h"

#include <ctype.h>
#include <glob.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/alloc.h"
#include "files/files.h"
#include "ope/montecarlo.h"
#include "study/runs.h"
#include "theory/keys.h"

static const char *safe_name(const char *path)
{
    if (matches(path, "[A-Za-z0-9._/+][A-Za-z0-9._/+-]*"))
        return text("%s", path);
    const char *whole =
        *path == '/' ? path : text("%s/%s", (char *)lasting(file_resolve(".")), path);
    char *name = lasting(xstrdup(strrchr(whole, '/') + 1));
    for (char *c = name; *c; c++)
        *c = isalnum((unsigned char)*c) || strchr(".+-", *c) ? *c : '_';
    const char *link = text(".steps/links/%s-%s", checksum(whole), name);
    mkdir(".steps", 0777);
    mkdir(".steps/links", 0777);
    if (symlink(whole, link) != 0 && file_size(link) < 0)
        cli_fail("cannot make the link %s to %s; give that file a plainer name", link, path);
    return link;
}

static bool is_own_result(const char *path)
{
    char line[32] = "";
    FILE *stream = file_size(text(".steps/%s.command", path)) >= 0 ? fopen(path, "r") : NULL;
    if (!stream)
        return false;
    const bool history = fgets(line, sizeof line, stream) && strstr(line, "# nspt history") == line;
    fclose(stream);
    return !history;
}

/* L4 comes before L12. */
static int by_name(const void *a, const void *b)
{
    const char *x = *(char *const *)a, *y = *(char *const *)b;
    size_t same = 0;
    while (x[same] && x[same] == y[same])
        same++;
    const int digits = (int)strspn(x + same, "0123456789") - (int)strspn(y + same, "0123456789");
    return digits != 0 ? digits : strcmp(x, y);
}

Strings data_files(const Settings *settings, const char *name, const char *lattice)
{
    Strings parts = strings_split(setting_at(settings, name, lattice), "%"), found = {0};
    const char *list = joined(parts, lattice);
    strings_free(&parts);
    /* A backslash keeps a space in a name. */
    for (char *pattern = lasting(xstrdup(list)), *end = pattern; *list; end = pattern) {
        for (; *list && *list != ' '; list++)
            *end++ = *(list += *list == '\\' && list[1]);
        *end = '\0';
        list += *list == ' ';
        /* A theory of a scan works one folder below the user's. */
        const char *path =
            getenv("NSPT_IN_SCAN") && !strchr("/~", *pattern) ? text("../%s", pattern) : pattern;
        glob_t all = {0};
        if (file_size(path) >= 0)
            strings_add(&found, path);
        else if (glob(path, GLOB_TILDE, NULL, &all) != 0 && !strpbrk(pattern, "*?["))
            cli_fail("%s: there is no file %s", name, pattern);
        for (size_t i = 0; i < all.gl_pathc; i++)
            if (!is_own_result(all.gl_pathv[i]))
                strings_add(&found, all.gl_pathv[i]);
        globfree(&all);
    }
    if (found.count == 0 && *setting_at(settings, name, lattice))
        cli_fail("%s: there is no file %s", name, setting_at(settings, name, lattice));
    if (found.count > 0)
        qsort((void *)found.item, found.count, sizeof *found.item, by_name);
    const char *safe = "";
    for (size_t i = 0; i < found.count; i++)
        if (i == 0 || strcmp(found.item[i - 1], found.item[i]) != 0)
            safe = text("%s %s", safe, safe_name(found.item[i]));
    strings_free(&found);
    return words_of(safe);
}

/* Its warnings are for the step that uses it. */
static TableList read_quietly(const char *path)
{
    cli_set_quiet(true);
    const TableList tables = tables_read((char *[]){(char *)path}, 1, NULL);
    cli_set_quiet(false);
    return tables;
}

Header data_header(const char *path)
{
    TableList tables = read_quietly(path);
    const Header header = header_copy(&tables.table->header);
    tables_free(&tables);
    return header;
}

static const char *missing_beta(const Settings *settings, const Table *mc)
{
    const Strings betas = words_of(setting(settings, "BETAS"));
    for (size_t i = 0; i < betas.count; i++) {
        size_t row = 0;
        while (row < mc->rows &&
               !same_beta(table_column(mc, "beta")[row], strtod(betas.item[i], NULL)))
            row++;
        if (row == mc->rows)
            return text("has no row for beta = %s", betas.item[i]);
    }
    return NULL;
}

void data_match(Settings *settings, const Header *theory, bool strict)
{
    const Strings names = words_of("MC REFERENCE VOLUME_REFERENCE");
    for (size_t i = 0; i < names.count; i++) {
        Setting *s = setting_named(settings, names.item[i]);
        if (i == 0 && *setting(settings, "MC_MASSES"))
            s->value = "";
        if (!*s->value)
            continue;
        TableList tables = read_quietly(data_files(settings, s->name, "%").item[0]);
        const char *key = keys_difference(&tables.table->header, theory, KEY_THEORY | KEY_UNKNOWN);
        const char *fault = key      ? text("has %s = %s, which is another theory", key,
                                            key_value(&tables.table->header, key))
                            : i == 0 ? missing_beta(settings, tables.table)
                                     : NULL;
        tables_free(&tables);
        if (fault && s->source <= FROM_SHIPPED)
            s->value = "";
        else if (fault && strict)
            setting_refuse(settings, s->name, fault);
    }
    /* That of Ayala, Lobregat and Pineda, arXiv:2009.01285. */
    Setting *known = setting_named(settings, "KNOWN_CONDENSATE");
    if (known->source == FROM_DEFAULT &&
        setting_is(settings, "MC", text("%s/published/monte-carlo-pure.txt", settings->share)))
        known->value = "3.15 0.18";
}

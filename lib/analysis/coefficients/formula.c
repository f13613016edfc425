#include "coefficients/formula.h"

#include <ctype.h>
#include <math.h>
#include <stdlib.h>
#include <string.h>
#include <strings.h>

#include "cli/alloc.h"
#include "cli/value.h"
#include "coefficients/expansion.h"
#include "theory/observable.h"

enum { DEEPEST = 32, HIGHEST_EXPONENT = 64 };

typedef struct {
    const Coefficients *source;
    const char *at;
    int depth;
    RealList scales; /* the key "msbar-scale", or empty */
    double scale;    /* of the members that this formula has used, or 0 */
} Parser;

static const char *members_of(const Coefficients *series)
{
    return series->member ? header_get(&series->header, "members") : "a";
}

static int place_in(const char *list, const char *name, size_t length)
{
    for (int place = 0; list; place++) {
        list += strspn(list, " ");
        if (strcspn(list, ", ") == length && strncasecmp(list, name, length) == 0)
            return place;
        list = strchr(list, ',');
        list = list ? list + 1 : NULL;
    }
    return -1;
}

int series_member(const Coefficients *series, const char *name)
{
    return place_in(members_of(series), name, strlen(name));
}

static bool takes(Parser *p, char symbol)
{
    p->at += strspn(p->at, " \t\n");
    const bool found = *p->at == symbol;
    p->at += found && symbol;
    return found;
}

_Noreturn static void expected(const Parser *p, const char *what)
{
    if (!*p->at)
        cli_usage_error("--formula lacks %s at its end", what);
    cli_usage_error("--formula needs %s where it has '%.40s'", what, p->at);
}

static size_t name_length(Parser *p)
{
    takes(p, '\0');
    return islower((unsigned char)*p->at) ? strspn(p->at, MEMBER_LETTERS) : 0;
}

static Expansion read_member(Parser *p, size_t length)
{
    const Header *header = &p->source->header;
    const int member = place_in(members_of(p->source), p->at, length);
    if (member < 0)
        cli_fail("%s: there is no member '%.*s', only %.500s; correct --formula", header->origin,
                 (int)length, p->at, members_of(p->source));
    if (p->scales.count > 1 && (size_t)member >= p->scales.count)
        cli_fail("%s: msbar-scale has too few values; give one, or one for each member",
                 header->origin);
    const double scale = p->scales.item[p->scales.count > 1 ? member : 0];
    if (p->scale != 0 && p->scale != scale)
        cli_fail("%s: the members are series in the MS-bar coupling at different scales; take the "
                 "formula first, or convert with one --scale",
                 header->origin);
    p->scale = scale;
    p->at += length;
    return expansion_member(p->source, member, observable_first_power(header));
}

static Expansion read_sum(Parser *p);

/* NOLINTBEGIN(misc-no-recursion): a bracket holds a sum, and their depth is limited. */
static Expansion read_bracket(Parser *p)
{
    if (++p->depth > DEEPEST)
        expected(p, "fewer brackets");
    const Expansion x = read_sum(p);
    if (!takes(p, ')'))
        expected(p, "a closing bracket");
    p->depth--;
    return x;
}

static Expansion read_operand(Parser *p)
{
    if (takes(p, '('))
        return read_bracket(p);
    const size_t length = name_length(p);
    Parser ahead = {.at = p->at + length};
    if (length > 0 && takes(&ahead, '(')) {
        const int function = place_in("log,sqrt", p->at, length);
        if (function < 0)
            expected(p, "log or sqrt, its only functions,");
        p->at = ahead.at;
        return function ? expansion_root(read_bracket(p)) : expansion_log(read_bracket(p));
    }
    if (length > 0)
        return read_member(p, length);
    char *end = NULL;
    const double number =
        isdigit((unsigned char)*p->at) || *p->at == '.' ? strtod(p->at, &end) : NAN;
    if (!isfinite(number) || end == p->at)
        expected(p, "a name in lower case, a number or a bracket");
    p->at = end;
    return expansion_constant(p->source, number);
}

static Expansion read_factor(Parser *p)
{
    bool negative = false;
    while (takes(p, '-'))
        negative = !negative;
    Expansion x = read_operand(p);
    if (takes(p, '^')) {
        const bool bracket = takes(p, '(');
        char *end = NULL;
        const long exponent = strtol(p->at, &end, 10);
        if (end == p->at || *end == '.' || exponent < -HIGHEST_EXPONENT ||
            exponent > HIGHEST_EXPONENT)
            expected(p, "a whole exponent from -64 to 64");
        p->at = end;
        if (bracket && !takes(p, ')'))
            expected(p, "the end of a whole exponent, since a root is written sqrt(...),");
        x = expansion_power(x, (int)exponent);
    }
    return negative ? expansion_multiply(x, expansion_constant(p->source, -1)) : x;
}

static Expansion read_product(Parser *p)
{
    Expansion x = read_factor(p);
    for (bool times = false; (times = takes(p, '*')) || takes(p, '/');)
        x = times ? expansion_multiply(x, read_factor(p)) : expansion_divide(x, read_factor(p));
    return x;
}

static Expansion read_sum(Parser *p)
{
    Expansion x = read_product(p);
    for (bool plus = false; (plus = takes(p, '+')) || takes(p, '-');)
        x = expansion_add(x, plus ? 1 : -1, read_product(p));
    return x;
}
/* NOLINTEND(misc-no-recursion) */

/* Appends the name of the next formula to the list: its own, or that of the one member that it is.
 * Returns false if it has neither. */
static bool read_name(Parser *p, char **names)
{
    const size_t length = name_length(p);
    const char *name = p->at;
    Parser ahead = {.at = name + length};
    const bool own = takes(&ahead, '=');
    if (length == 0 || !(own || takes(&ahead, ',') || takes(&ahead, '\0')))
        return false;
    if (place_in(*names, name, length) >= 0)
        expected(p, "a name that it has not used yet");
    if (own)
        p->at = ahead.at;
    char *longer = xprintf("%s%s%.*s", *names ? *names : "", *names ? "," : "", (int)length, name);
    free(*names);
    *names = longer;
    return true;
}

/* A member by itself is still the observable that was measured. */
static void describe(Coefficients *result, const char *text, const char *names)
{
    Header *header = &result->header;
    const int power = observable_first_power(header);
    header_remove(header, "members");
    if (names)
        header_set(header, result->member ? "members" : "prefix", "%s", names);
    if (text[strspn(text, MEMBER_LETTERS ", ")])
        header_set(header, "observable", "formula(%.1000s)", text);
    observable_narrow(header);
    if (observable_first_power(header) != power)
        header_set(header, "first-power", "%d", power);
}

Coefficients series_formula(const Coefficients *source, const char *text)
{
    Parser p = {.source = source, .at = text};
    const char *scales = header_get(&source->header, "msbar-scale");
    if (scales && parse_real_list(scales, &p.scales))
        cli_fail("%s: msbar-scale must be a list of numbers; correct it", source->header.origin);
    const bool joint = strpbrk(text, ",=");
    Expansion *list = NULL;
    RealList scale = {0};
    char *names = NULL;
    do {
        if (scale.count == MAX_LIST)
            expected(&p, "an end, after so many formulas,");
        if (!read_name(&p, &names) && joint)
            expected(&p, "a name and '=', as it gives a joint series,");
        p.scale = 0;
        list = xgrow(list, scale.count, sizeof *list);
        list[scale.count] = read_sum(&p);
        if (list[scale.count].constant)
            cli_usage_error("--formula has a part that is only a number; use a member in it");
        scale.item[scale.count++] = p.scale;
    } while (takes(&p, ','));
    if (!takes(&p, '\0'))
        expected(&p, "one of + - * / ^ or a comma");

    Coefficients result = expansions_to_series(list, scale.count, joint);
    describe(&result, text, source->member || joint ? names : NULL);
    if (p.scales.count > 1)
        header_set_reals(&result.header, "msbar-scale", scale.item, scale.count);
    free(names);
    free(list);
    return result;
}

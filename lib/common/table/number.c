#include "table/number.h"

#include <float.h>
#include <math.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { MAX_NUMBER_LENGTH = 400, EXACT_DIGITS = 19 };

/* A run of digits with at most one point in it. */
typedef struct {
    const char *start, *end;
    uint64_t integer; /* the digits without the point; valid up to EXACT_DIGITS */
    int significant, decimals;
    bool has_point;
} Digits;

static bool is_digit(char c)
{
    return c >= '0' && c <= '9';
}

static bool scan_digits(const char *text, Digits *digits)
{
    const char *point = NULL;
    const char *c = text;
    uint64_t integer = 0;
    int significant = 0;
    for (;; c++) {
        if (is_digit(*c)) {
            if (significant < EXACT_DIGITS)
                integer = 10 * integer + (uint64_t)(*c - '0');
            significant += integer != 0;
        } else if (*c == '.' && !point) {
            point = c;
        } else {
            break;
        }
    }
    *digits = (Digits){text, c, integer, significant, point ? (int)(c - point - 1) : 0, point};
    return c - text > (point ? 1 : 0) && c - text <= MAX_NUMBER_LENGTH;
}

/* strtod takes most of the time of reading a long history. With a 64-bit significand,
 * integer * 10^power is off by under two units in the last place, so it rounds to the right double
 * unless the 11 bits that are dropped lie next to one half. */
static bool scale_quickly(uint64_t integer, int power, double *value)
{
#if LDBL_MANT_DIG == 64
#define DECADE(d)                                                                           \
    1e##d##0L, 1e##d##1L, 1e##d##2L, 1e##d##3L, 1e##d##4L, 1e##d##5L, 1e##d##6L, 1e##d##7L, \
        1e##d##8L, 1e##d##9L
    static const long double ten_to[] = {DECADE(0), DECADE(1), DECADE(2),
                                         DECADE(3), DECADE(4), DECADE(5)};
    if (abs(power) >= (int)(sizeof ten_to / sizeof *ten_to))
        return false;
    long double scaled = power < 0 ? integer / ten_to[-power] : integer * ten_to[power];
    uint64_t significand = 0;
    memcpy(&significand, &scaled, sizeof significand);
    *value = (double)scaled;
    return abs((int)(significand & 0x7ff) - 0x400) > 3;
#else
    (void)integer, (void)power, (void)value;
    return false;
#endif
}

/* digits * 10^exponent */
static double to_double(const Digits *digits, int exponent)
{
    double value = 0;
    if (digits->significant <= EXACT_DIGITS &&
        scale_quickly(digits->integer, exponent - digits->decimals, &value))
        return value;
    char text[MAX_NUMBER_LENGTH + 16];
    snprintf(text, sizeof text, "%.*se%d", (int)(digits->end - digits->start), digits->start,
             exponent);
    return strtod(text, NULL);
}

/* The scanners return what follows their part of the text, or NULL if it is malformed. */

/* Nothing, or an exponent as C, Fortran or Mathematica writes it. */
static const char *scan_exponent(const char *text, int *exponent)
{
    *exponent = 0;
    if (*text == '`') /* Mathematica's precision, as in 1.2`20.*^5 */
        text += strspn(text, "`.0123456789");
    if (text[0] == '*' && text[1] == '^')
        text++;
    else if (*text != 'e' && *text != 'E' && *text != 'd' && *text != 'D')
        return text;
    bool negative = *++text == '-';
    text += negative || *text == '+';
    if (!is_digit(*text))
        return NULL;
    for (; is_digit(*text) && *exponent < 10000; text++)
        *exponent = 10 * *exponent + (*text - '0');
    if (negative)
        *exponent = -*exponent;
    return text;
}

/* A value and its error, each as digits times a power of ten. */
typedef struct {
    Digits value, error;
    int value_exponent, error_exponent;
} Spelling;

/* 2.5e3, 2.536(1)e3 or 2.5e3 +/- 1e2 */
static const char *scan_unsigned(const char *text, Spelling *s)
{
    if (!scan_digits(text, &s->value))
        return NULL;
    text = s->value.end;
    if (*text == '(') {
        if (!scan_digits(text + 1, &s->error) || *s->error.end != ')')
            return NULL;
        text = scan_exponent(s->error.end + 1, &s->value_exponent);
        s->error_exponent = s->value_exponent - (s->error.has_point ? 0 : s->value.decimals);
        return text;
    }
    text = scan_exponent(text, &s->value_exponent);
    if (!text || !*text)
        return text;
    size_t length = 0;
    text += strspn(text, " ");
    if (find_plus_minus(text, &length) != text ||
        !scan_digits(text + length + strspn(text + length, " "), &s->error))
        return NULL;
    return scan_exponent(s->error.end, &s->error_exponent);
}

const char *find_plus_minus(const char *text, size_t *length)
{
    static const char *const signs[] = {"+/-", "+-", u8"\u00b1", "\xb1" /* Latin-1 */};
    for (size_t i = 0; i < sizeof signs / sizeof *signs; i++) {
        const char *sign = strstr(text, signs[i]);
        if (sign) {
            *length = strlen(signs[i]);
            return sign;
        }
    }
    return NULL;
}

bool scan_number(const char *text, Number *number)
{
    bool grouped = *text == '(';
    text += grouped;
    bool negative = *text == '-';
    Spelling s = {0};
    const char *rest = scan_unsigned(text + (negative || *text == '+'), &s);
    int shared = 0;
    if (rest && grouped)
        rest = *rest == ')' ? scan_exponent(rest + 1, &shared) : NULL;
    if (!rest || *rest || (grouped && !s.error.start))
        return false;
    double magnitude = to_double(&s.value, s.value_exponent + shared);
    number->value = negative ? -magnitude : magnitude;
    number->error = s.error.start ? to_double(&s.error, s.error_exponent + shared) : -1;
    return isfinite(number->value) && isfinite(number->error);
}

const char *format_real(char text[NUMBER_SIZE], double value)
{
    if (isnan(value))
        return memcpy(text, "nan", sizeof "nan");
    /* %g drops trailing zeros, so 15 digits covers everything shorter, except for subnormals. */
    for (int digits = fabs(value) < DBL_MIN ? 1 : DBL_DIG; digits <= DBL_DECIMAL_DIG; digits++) {
        snprintf(text, NUMBER_SIZE, "%.*g", digits, value);
        Number back;
        if (scan_number(text, &back) && back.value == value)
            break;
    }
    return text;
}

const char *format_with_error(char text[NUMBER_SIZE], double value, double error)
{
    if (!isfinite(value) || !isfinite(error) || error <= 0)
        return format_real(text, value);
    /* printf rounds the error to "d.de+xx", carry included. */
    char rounded[16];
    snprintf(rounded, sizeof rounded, "%.1e", fmax(error, 1e-16 * fabs(value)));
    int last_place = (int)strtol(rounded + 4, NULL, 10) - 1;
    int leading = (int)floor(log10(fmax(fabs(value), error)));
    if (leading <= last_place)
        leading = last_place + 1;
    int exponent = last_place > 0 || leading < -4 ? leading : 0;
    int decimals = exponent - last_place;
    int length = snprintf(text, NUMBER_SIZE, "%.*Lf(%c%c)", decimals, value / powl(10, exponent),
                          rounded[0], rounded[2]);
    if (exponent != 0)
        snprintf(text + length, NUMBER_SIZE - (size_t)length, "e%d", exponent);
    return text;
}

/* What a file of pyerrors says of its observables beside their samples: their names, and the
 * headers of the histories that they came from. pyerrors.h has the format. */
#ifndef NSPT_EXCHANGE_LABELS_H
#define NSPT_EXCHANGE_LABELS_H

#include <jansson.h>

#include "table/header.h"

/* The tag of the observable at this place in a structure, or NULL. */
const json_t *labels_tag(const json_t *structure, size_t place);

/* A new list with a name for each of the `count` observables of the file, in their order. It is the
 * first that exists of:
 *
 *   - the column in our own tag;
 *   - its entry in given_names (as table_given_names, so after "step");
 *   - a plain tag such as "p3";
 *   - its key, if the file is a dictionary. Nested keys are joined by '_', and the members of a
 *     list are numbered, so that {"w": [a, b]} gives w0 and w1;
 *   - p0, p1, ... by its position, as also for a dictionary that holds nothing but one list. */
json_t *labels_names(const char *file, const json_t *root, size_t count, const char *given_names);

/* One stretch of a replica, which reaches to the `first` of the next. */
typedef struct {
    double first; /* configuration */
    Header header;
} Span;

typedef struct {
    size_t count; /* at least 1 */
    Span *span;   /* by rising `first`; the first one also has all that comes before it */
} Spans;

/* Knows the headers of a tag, or of none if that is NULL. */
typedef struct Labels Labels;
Labels *labels_open(const char *file, const char *ensemble, json_t *headers, size_t replicas);
void labels_close(Labels *labels);

/* The headers of a replica. One that has been renamed is known by its name after the '|', or by
 * being the only one. Failing that it has the keys that all the tag's headers share, or with no tag
 * those in the name of the ensemble, and a seed from its own name. */
Spans labels_spans(const Labels *labels, const char *replica);
void spans_free(Spans *spans);

#endif

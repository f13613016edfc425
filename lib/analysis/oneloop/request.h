/* What a user asks of nspt-oneloop: which combinations make sense, and their table header. */
#ifndef NSPT_ONELOOP_REQUEST_H
#define NSPT_ONELOOP_REQUEST_H

#include "cli/value.h"
#include "oneloop/momenta.h"
#include "table/header.h"

#define QUANTITY_NAMES \
    "p0|p1|p1-fermion|critical-mass|gamma1|wilson-loop|polyakov|energy|clover|zv|za|zps"
enum {
    QUANTITY_P0,
    QUANTITY_P1,
    QUANTITY_P1_FERMION,
    QUANTITY_CRITICAL_MASS,
    QUANTITY_GAMMA1,
    QUANTITY_WILSON_LOOP,
    QUANTITY_POLYAKOV,
    QUANTITY_ENERGY,
    QUANTITY_CLOVER,
    QUANTITY_ZV,
    QUANTITY_ZA,
    QUANTITY_ZPS
};

typedef struct {
    TwistedBox box;
    LangevinStep step;
    int fermions, representation;
    int64_t nf;
    RealList mass, csw, theta; /* zero beyond their counts */
    double xi, flow_time;
    const char *loop_text;
    Stout stout, loop_stout; /* of the quark and of a loop; the one that counts goes into the box */
    struct {
        bool fermions, nf, theta;
    } given;

    /* Set by request_complete. */
    const char *name;
    int quantity;
    int loop[2];
} Request;

/* Reads the name of the quantity (NULL if there was none) and the size of the loop. Ends the tool
 * with a usage error if the options ask for something that the sums do not give. */
void request_complete(Request *request, const char *name);

/* A header with the settings on which the quantity depends. */
Header request_header(const Request *request);

/* The quantity, at this theta if it has one. Fails if the sum needs more memory than there is. */
double request_value(const Request *request, double theta);

#endif

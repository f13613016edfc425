#include "study/sheet.h"

#include "cli/value.h"
#include "plan/schedule.h"
#include "theory/gaugeaction.h"
#include "theory/powers.h"

// clang-format off
#define REAL "([0-9]+[.]?[0-9]*|[.][0-9]+)([eE][-+]?[0-9]+)?"
#define TEXT {0}
#define WHOLE {"[0-9]+", "a whole number"}
#define COUNT {"0*[1-9][0-9]*", "a whole number, and at least 1"}
#define NUMBER {REAL, "a decimal number"}
#define TERMS {"[-+.,0-9e]+", "a number"}
#define NUMBERS {"[.,0-9e]+", "a decimal number"}
#define EXTENTS {"[0-9]+(x[0-9]+x[0-9]+x[0-9]+)?", "extents such as 8 or 8x8x8x16"}
#define MASSES "zero-modes critical-mass"
#define FITTED "condensate zero-modes self-energy"

const SheetRow sheet[] = {
    {"PIPELINE", {"condensate|zero-modes|critical-mass|self-energy|loops|flow-coupling", 0}, NEEDED, .usual = "condensate"},
    {"TITLE", TEXT, .marks = UNLISTED},
    {"NOTE", TEXT, .marks = UNLISTED},

    {"LATTICES", EXTENTS, NEEDED | DISTINCT, .most = MAX_EXTENT},
    {"NC", WHOLE, OF_THEORY | DISTINCT, .usual = "3"},
    {"TWIST", {TWIST_NAMES, 0}, OF_RUNS, .usual = "xy"},
    {"GAUGE_ACTION", {GAUGE_ACTION_NAMES "|0|-" REAL, "wilson, symanzik, iwasaki, dbw2, or a negative number"},
     OF_THEORY | NEEDED, .usual = "wilson"},
    {"FERMIONS", {FERMION_NAMES, 0}, .marks = OF_THEORY},
    {"NF", WHOLE, OF_THEORY | DISTINCT, "2", .with = "FERMIONS"},
    {"MASS", TERMS, OF_THEORY | LIST, .with = "FERMIONS"},
    {"CSW", TERMS, .marks = OF_THEORY | LIST},
    {"STOUT", NUMBERS, OF_THEORY | LIST, .with = "FERMIONS zero-modes"},
    {"REPRESENTATION", {REPRESENTATION_NAMES, 0}, OF_THEORY, "fundamental", .with = "FERMIONS zero-modes"},

    {"ORDER", WHOLE, OF_RUNS | NEEDED | EACH, .most = MAX_ORDER},
    {"TAUS", {"auto|" REAL, "auto or a decimal number"}, OF_RUNS | DISTINCT | LOCAL, .rival = "TAU_MAX"},
    {"TWINS", {"([2-9]|1[0-6])(:" REAL ")?", "a number from 2 to 16, or number:share"}, OF_RUNS | LIST, .only = "not critical-mass"},
    {"TAU_MAX", NUMBER, .marks = OF_RUNS},
    {"TIME", NUMBER, OF_RUNS | NEEDED | EACH, .most = 1e15},
    {"AIM", NUMBER, OF_RUNS, .most = 1, .only = "condensate", .with = "TAU_MAX"},
    {"LEAST_TIME", NUMBER, OF_RUNS | EACH, .most = 1e15, .with = "TAU_MAX CORES"},
    {"STAGES", {"[0-9]+:" REAL, "order:time"}, OF_RUNS | LIST, .only = "condensate", .rival = "WARM_UP"},
    {"WARM_UP", {"auto|" REAL, "auto or a time"}, OF_RUNS | EACH, .most = 1e15, .only = "condensate", .also = "TWINS=.+ TAUS=auto", .rival = "STAGES"},
    {"REPLICAS", COUNT, OF_RUNS | NEEDED, "1", .most = 10000},
    {"CORES", COUNT, OF_RUNS, .most = MOST_JOBS},
    {"SEED", WHOLE, OF_RUNS | NEEDED, .usual = "1"},
    {"ALPHA", NUMBER, OF_RUNS, .usual = "0.1"},
    {"INTEGRATOR", {INTEGRATOR_NAMES, 0}, OF_RUNS, .usual = "euler"},
    {"CLOCK", {"auto|[-+.,0-9e]+", "auto or a number"}, .marks = OF_RUNS | LIST | LOCAL},
    {"SEA_EVERY", COUNT, OF_RUNS, .most = MOST_SEA_EVERY, .with = "FERMIONS"},
    {"STAY", COUNT, OF_RUNS, .only = "condensate", .also = "MEASURE_TIME=step"},
    {"DAMP_EVERY", COUNT, OF_RUNS, .most = 100},

    {"LAUNCHER", TEXT, .marks = UNLISTED},
    {"DEADLINE", WHOLE, .marks = UNLISTED},
    {"THREADS", WHOLE, UNLISTED, .most = 4096},
    {"EVOLVE_OPTIONS", TEXT, .marks = UNLISTED},

    {"HISTORIES", TEXT, FILES | OF_FIT | LOCAL, .only = FITTED, .rival = "SERIES"},
    {"SERIES", TEXT, FILES, .only = "condensate zero-modes", .rival = "HISTORIES"},

    {"SKIP", {"auto|[0-9,]+", "auto or a number of steps"}, OF_FIT | LIST, .usual = "auto"},
    {"DEGREE", WHOLE, OF_FIT, "1", .most = MOST_TERMS - 1},
    {"POWERS", COUNT, OF_FIT | DISTINCT, .most = HIGHEST_POWER, .rival = "DEGREE"},
    {"FIX", {"[0-9]+(=[-+]?" REAL ")?", "an order, or order=value"}, OF_FIT | LIST, .only = "condensate zero-modes"},
    {"FIT_OPTIONS", TEXT, OF_FIT, .only = "not critical-mass", .tool = "nspt-tauextrap"},
    {"VOLUME_OPTIONS", TEXT, .only = FITTED, .with = "LATTICES", .tool = "nspt-volume"},
    {"UNRESOLVED", {"drop|keep", 0}, NEEDED, "drop", .only = FITTED, .with = "LATTICES"},

    {"BETAS", NUMBER, DISTINCT, .only = "not critical-mass"},
    {"PLAQUETTE", TEXT, FILES, .only = "not condensate critical-mass", .with = "BETAS"},
    {"MC", TEXT, FILES, .only = "condensate", .rival = "MC_MASSES"},
    {"MC_MASSES", TEXT, FILES, .only = "condensate", .rival = "MC"},
    {"CHIRAL_OPTIONS", TEXT, .only = "condensate", .with = "MC_MASSES", .tool = "nspt-chiral"},
    {"RESUM_OPTIONS", TEXT, .only = "condensate", .tool = "nspt-resum"},
    {"CONDENSATE_OPTIONS", TEXT, .only = "condensate", .with = "MC MC_MASSES FERMIONS", .tool = "nspt-condensate --mc /dev/null"},
    {"VOLUME_REFERENCE", TEXT, FILES, .only = "condensate", .with = "MC MC_MASSES"},
    {"KNOWN_CONDENSATE", NUMBER, DISTINCT, .only = "condensate", .with = "MC MC_MASSES"},

    {"MEASURE_TIME", {"step|" REAL, "step or a decimal number"}, OF_THEORY | NEEDED, "1", 1e15, .only = "not condensate"},
    {"SEGMENT", COUNT, NEEDED | UNLISTED, "20", 1e9, .only = "not condensate"},
    {"CHARGE", {REPRESENTATION_NAMES, 0}, NEEDED, "fundamental", .only = "self-energy"},
    {"LOOP_STOUT", NUMBERS, OF_RUNS | LIST, .only = "self-energy loops"},
    {"LOOP", {"[2-9]|[1-9][0-9]+", "a whole number, and at least 2"}, NEEDED, "2", MAX_EXTENT, .only = "loops"},
    {"FLOW_C", NUMBER, NEEDED | DISTINCT, "0.3", .only = "flow-coupling"},
    {"FLOW_STEP", NUMBER, NEEDED, "0.1", .only = "flow-coupling"},
    {"COUPLING", {"alpha|msbar", 0}, NEEDED, "alpha", .only = "loops flow-coupling"},
    {"BILINEARS", WHOLE, 0, "0", 1, .only = "zero-modes"},
    {"RESPONSE", TEXT, FILES, .only = "zero-modes", .with = "HISTORIES"},
    {"TUNE_LATTICE", EXTENTS, OF_RUNS, .most = MAX_EXTENT, .only = "zero-modes", .with = "FERMIONS"},
    {"TUNE_TIME", NUMBER, OF_RUNS | NEEDED, "300", 1e15, .only = "zero-modes", .with = "FERMIONS"},
    {"THETAS", NUMBER, NEEDED | DISTINCT, "0.8 1.2 1.6", .only = "critical-mass"},
    {"LOOKAHEAD", WHOLE, 0, "0", 1, .only = "critical-mass"},
    {"MOMENTUM_DEGREE", COUNT, NEEDED, "1", 2, .only = "critical-mass"},
    {"GAUGEFIX_OPTIONS", TEXT, .only = "critical-mass"},
    {"CRITMASS_OPTIONS", TEXT, .only = "critical-mass", .tool = "nspt-critmass"},

    {"FORECAST", TEXT, FILES | OF_RUNS | UNLISTED, .only = "condensate"},
    {"REFERENCE", TEXT, FILES, .only = "condensate " MASSES},
    {"EXACT", {"[0-9]+:[-+]?" REAL, "order:value"}, LIST, .only = "condensate"},
    {"CHECKS", {"[0-9]+:" REAL ":" REAL, "order:sigmas:percent"}, LIST, .only = "condensate"},
    {"REFERENCE_SUMS", TEXT, FILES, .only = "condensate"},
    {"REFERENCE_CONDENSATE", TEXT, FILES, .only = "condensate", .with = "MC MC_MASSES FERMIONS"},
    {"OTHER_THEORIES", TEXT, FILES, .only = "condensate"},
    {"PLOT_ORDERS", WHOLE, LIST, .only = FITTED},
    {0},
};
// clang-format on

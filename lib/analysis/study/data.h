/* The files that the settings of a study name. */
#ifndef NSPT_STUDY_DATA_H
#define NSPT_STUDY_DATA_H

#include "study/settings.h"
#include "table/header.h"

/* The files that match a setting, sorted, with this lattice for a %. Fails if there is none. A name
 * that make, the shell or gnuplot would take for anything but text is replaced by that of a link in
 * .steps/links. A pattern matches none of the pipeline's own results but its histories. */
Strings data_files(const Settings *settings, const char *name, const char *lattice);

/* The header of a file's first table. */
Header data_header(const char *path);

/* Leaves out the Monte Carlo data and references that the user did not ask for, and that are not of
 * this theory or lack a beta. With `strict`, fails on those of the user's. */
void data_match(Settings *settings, const Header *theory, bool strict);

#endif

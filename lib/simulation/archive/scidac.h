/* Field records to and from the checkpoints of GridNSPT, which nspt-scidac(1) describes. The two
 * order their sites differently, so the input is read out of order, one site at a time, and a pipe
 * is first copied to a temporary file. Bad input ends the tool before the closing checksum is
 * written. NULL or "-" is standard input. */
#ifndef NSPT_ARCHIVE_SCIDAC_H
#define NSPT_ARCHIVE_SCIDAC_H

#include "files/output.h"
#include "table/header.h"

/* Writes the checkpoint as one record. `known` may give the twist and the step, which only a
 * checkpoint from scidac_export holds. */
void scidac_import(const char *path, const Header *known, const Output *output);

/* Writes the last record of a field stream as a checkpoint. */
void scidac_export(const char *path, const Output *output);

#endif

#include "job/origin.h"

#include <inttypes.h>

#include "archive/reader.h"
#include "files/files.h"
#include "job/resume.h"
#include "langevin/describe.h"
#include "machine/ranks.h"
#include "theory/keys.h"

static void set_start_step(Origin *origin, int64_t age)
{
    origin->start_step = age;
    header_set(&origin->header, "start-step", "%" PRId64, age);
}

/* Another theory, or an order that the field lacks, has to thermalise afresh. */
static void set_start_time(Header *run, int order, const Record *record)
{
    double tau = 0, earlier = 0;
    if (record->order < order || keys_difference(run, &record->header, KEY_THEORY) ||
        !header_real(&record->header, "tau", &tau) || tau <= 0)
        return;
    header_real(&record->header, "start-time", &earlier);
    header_set(run, "start-time", "%.10g", earlier + tau * (double)record->step);
}

/* The steps of the run in one of the field's. A twin must meet the noise of its chain where that
 * field does. */
static int64_t refinement(const Job *job, const Record *record)
{
    const Settings *settings = &job->settings;
    int64_t twin = 1;
    header_integer(&record->header, "twin", &twin);
    if (twin < 1 || (settings->twin > 1 && settings->twin % twin != 0))
        cli_fail("%s is of the twin %" PRId64
                 ", whose steps --twin %d does not divide; start from the "
                 "chain itself",
                 record->header.origin, twin, settings->twin);
    return settings->twin > 1 ? settings->twin / twin : 1;
}

/* A sparse sea of the same period goes on where the field's own cycle stands. */
static void set_sea_phase(Origin *origin, const Job *job, const Record *record, int64_t steps)
{
    const int cycle = job->settings.sea_every;
    int64_t phase = 0, stored = 1;
    header_integer(&record->header, "sea-every", &stored);
    if (header_integer(&record->header, "sea-phase", &phase) && (phase < 0 || phase >= stored))
        cli_fail("%s: sea-phase must be from 0 to below sea-every; correct the header",
                 record->header.origin);
    origin->sea_phase =
        stored == cycle ? (int)((phase + steps) * refinement(job, record) % cycle) : 0;
    header_remove(&origin->header, "sea-phase");
    if (origin->sea_phase > 0)
        header_set(&origin->header, "sea-phase", "%d", origin->sea_phase);
}

static void refuse_flowed(const Header *stored)
{
    if (header_get(stored, "flow-time"))
        cli_fail(
            "%s has been flowed, so it is no sample of a chain; use the field that nspt-flow read",
            stored->origin);
}

static void load_checkpoint(Origin *origin, const Job *job, const Links *links)
{
    FieldReader *reader = field_reader_open(job->checkpoint);
    const Record *record = field_reader_next(reader);
    if (field_reader_has_more(reader))
        cli_fail("%s goes on after its first record, so it is no checkpoint; to begin from a "
                 "field stream, use --start",
                 job->checkpoint);
    refuse_flowed(&record->header);
    if (header_get(&record->header, "start-step"))
        set_start_step(origin, record->start_step);
    else if (job->start)
        cli_warn(TAG("unused-option"), "--start is not used: %s exists, and its chain began cold",
                 job->checkpoint);
    const char *start_time = header_get(&record->header, "start-time");
    if (start_time)
        header_set(&origin->header, "start-time", "%s", start_time);
    set_sea_phase(origin, job, record, 0);
    resume_check_keys(&origin->header, &record->header, job->checkpoint);
    /* The spelling of the first run stands, as in mass = 0 against 0,0, or a key left out. */
    for (size_t i = origin->header.count; i-- > 0;) {
        const char *key = origin->header.entry[i].key, *value = header_get(&record->header, key);
        if (value)
            header_set(&origin->header, key, "%s", value);
        else
            header_remove(&origin->header, key);
    }
    origin->step = record->step;
    field_reader_load(reader, links);
    field_reader_close(reader);
}

static void require_same_lattice(const Header *run, const Header *stored)
{
    static const char *const keys[] = {"lattice", "nc", "twist"};
    for (size_t i = 0; i < sizeof keys / sizeof *keys; i++) {
        const char *key = keys[i], *ours = header_get(run, key), *theirs = header_get(stored, key);
        if (!header_values_agree(key, ours, theirs))
            cli_fail("%s has %s = %s but this run has %s = %s; --start needs the same lattice, nc "
                     "and twist",
                     stored->origin, key, theirs, key, ours);
    }
}

/* In a pipe, any record may turn out to be the last. */
static void load_start(Origin *origin, const Job *job, const Links *links)
{
    FieldReader *reader = field_reader_open(job->start);
    for (const Record *record; (record = field_reader_next(reader));) {
        if (field_reader_has_more(reader))
            continue;
        refuse_flowed(&record->header);
        require_same_lattice(&origin->header, &record->header);
        header_remove(&origin->header, "start-time");
        set_start_step(origin, (record->start_step + record->step) * refinement(job, record));
        set_start_time(&origin->header, job->settings.order, record);
        set_sea_phase(origin, job, record, record->step);
        field_reader_load(reader, links);
    }
    field_reader_close(reader);
}

Origin origin_load(const Job *job, const Links *links)
{
    Origin origin = {.header = settings_header(&job->settings)};
    origin.resumed = ranks_self() == 0 && job->checkpoint && file_size(job->checkpoint) >= 0;
    ranks_broadcast(&origin.resumed, sizeof origin.resumed);
    if (origin.resumed)
        load_checkpoint(&origin, job, links);
    else if (job->start)
        load_start(&origin, job, links);
    return origin;
}

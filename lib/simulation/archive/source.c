#include "archive/source.h"

#include <string.h>

#include "archive/pieces.h"
#include "machine/launch.h"

static const Record *next_record(FieldSource *source)
{
    for (;;) {
        if (source->reader) {
            const Record *record = field_reader_next(source->reader);
            if (record)
                return record;
            field_reader_close(source->reader);
            source->reader = NULL;
        }
        if (source->opened > 0 && source->opened >= source->files.count)
            return NULL;
        source->reader =
            field_reader_open(source->files.count > 0 ? source->files.item[source->opened] : NULL);
        source->opened++;
    }
}

static bool same_keys(const Header *a, const Header *b)
{
    for (size_t i = 0; i < a->count; i++) {
        const char *value = header_get(b, a->entry[i].key);
        if (!value || strcmp(value, a->entry[i].value) != 0)
            return false;
    }
    return a->count == b->count;
}

static bool fits(const Links *links, const Record *record)
{
    const Lattice *lattice = links->lattice;
    return lattice && memcmp(lattice->extent, record->extent, sizeof record->extent) == 0 &&
           lattice->nc == record->nc && lattice->twist == record->twist &&
           links->ring.terms == 2 * record->order;
}

static void release_links(FieldSource *source)
{
    links_destroy(&source->links);
    lattice_destroy(source->lattice);
    source->lattice = NULL;
}

static void create_links(FieldSource *source, const Record *record)
{
    if (record->nc > NC_MAX)
        cli_fail("%s: SU(%d) is beyond this program, which goes up to SU(%d)",
                 record->header.origin, record->nc, NC_MAX);
    if (!ring_supports(record->nc))
        cli_fail("%s: this program was not built for SU(%d); add %d to COLOURS and build it again",
                 record->header.origin, record->nc, record->nc);
    const Lattice box =
        lattice_describe(record->extent, record->nc, record->twist, ranks_count(), 0);
    Arena arena = {0};
    links_place(&box, &arena, ring_direct(record->nc, 2 * record->order));
    launch_check_memory((1 + source->workspace) * (double)arena.most * sizeof(Vec) + PIECE_BYTES,
                        record->header.origin);
    source->lattice = lattice_create(record->extent, record->nc, record->twist);
    source->links = links_create(source->lattice, record->order);
}

bool field_source_next(FieldSource *source)
{
    const Record *record = source->record = next_record(source);
    if (!record) {
        release_links(source);
        header_free(&source->previous);
        return false;
    }
    source->new_run =
        !same_keys(&record->header, &source->previous) || record->step <= source->previous_step;
    header_free(&source->previous);
    source->previous = header_copy(&record->header);
    source->previous_step = record->step;
    source->new_shape = !fits(&source->links, record);
    if (source->new_shape) {
        release_links(source);
        create_links(source, record);
    }
    field_reader_load(source->reader, &source->links);
    return true;
}

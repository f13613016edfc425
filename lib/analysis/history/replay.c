#include "history/replay.h"

#include <inttypes.h>
#include <math.h>
#include <stdlib.h>

#include "cli/alloc.h"
#include "table/header.h"

/* A key is the ups and downs of KEY rows, and every SPACING-th key is remembered. A stretch with
 * a known key is followed both ways until its score falls DROP below its best. Independent rows
 * lose score, and reach EVIDENCE less often than once in 10^18 tries. */
enum { KEY = 32, SPACING = 4, DROP = 12, EVIDENCE = 48, SLACK = 64 };

/* The rows of a chain that are compared, in one of its columns. */
typedef struct {
    const Ensemble *ensemble;
    const ReplicaChain *chain;
    size_t first, count; /* its place among the rows of all tracks */
    size_t *row;         /* [count], or NULL if it has every row */
    signed char *move;   /* [count]: the sign of the change from the row before */
} Track;

typedef struct {
    size_t column, tracks;
    Track *track;
    size_t slots;
    uint32_t *slot; /* by the hash of a key: 1 + the place at which it ended, or 0 */
    bool warned_across;
} Search;

static size_t row_at(const Track *t, size_t i)
{
    return t->row ? t->row[i] : i;
}

static double value_at(const Search *s, const Track *t, size_t i)
{
    return t->chain->value[s->column][row_at(t, i)];
}

/* Takes the rows whose steps are multiples of the stride. */
static void track_fill(const Search *s, Track *t, int64_t stride)
{
    const size_t rows = t->chain->value[s->column] ? t->chain->rows : 0;
    t->count = stride > 1 ? 0 : rows;
    t->row = stride > 1 ? xcalloc(rows, sizeof *t->row) : NULL;
    for (size_t i = 0; t->row && i < rows; i++)
        if (t->chain->step[i] % stride == 0)
            t->row[t->count++] = i;
    t->move = xcalloc(t->count, sizeof *t->move);
    for (size_t i = 1; i < t->count; i++) {
        const double change = value_at(s, t, i) - value_at(s, t, i - 1);
        t->move[i] = (signed char)((change > 0) - (change < 0));
    }
}

/* The new direction if the track turns at i, and else 0. */
static int turn_at(const Track *t, size_t i)
{
    return i > 0 && t->move[i] * t->move[i - 1] < 0 ? t->move[i] : 0;
}

/* Row i of track a stands beside row j of the later track b, and so on for `length` rows. */
typedef struct {
    const Track *a, *b;
    size_t i, j, length;
} Match;

/* A turn counts for the match if both have it, and against if one does. The third turn in a row
 * proves nothing, since any two zigzags agree. */
static int score_at(const Match *m, size_t i, size_t j)
{
    const int turn = turn_at(m->a, i);
    if (turn != turn_at(m->b, j))
        return -1;
    return turn != 0 && !(i > 2 && turn_at(m->a, i - 1) && turn_at(m->a, i - 2));
}

/* How far the match reaches from its first row in a direction, within `room` rows. */
static size_t follow(const Match *m, bool forward, size_t room, int64_t *total)
{
    int64_t score = 0, best = 0;
    size_t reach = 0;
    for (size_t k = 1; k <= room && score > best - DROP; k++) {
        score += forward ? score_at(m, m->i + k, m->j + k) : score_at(m, m->i - k, m->j - k);
        if (score >= best) {
            best = score;
            reach = k;
        }
    }
    *total += best;
    return reach;
}

static bool is_copy(const Search *s, const Match *m, size_t i, size_t j)
{
    return value_at(s, m->a, i) == value_at(s, m->b, j);
}

/* Grows a match from the last row of a key. A copy of every digit needs no other evidence. */
static bool grow(const Search *s, Match *m, size_t done)
{
    const size_t before = m->i < m->j - done ? m->i : m->j - done;
    const size_t left = m->a->count - m->i, right = m->b->count - m->j;
    const size_t after = (left < right ? left : right) - 1;
    size_t back = 0, ahead = 0;
    while (back < before && is_copy(s, m, m->i - back - 1, m->j - back - 1))
        back++;
    while (ahead < after && is_copy(s, m, m->i + ahead + 1, m->j + ahead + 1))
        ahead++;
    int64_t score = 0;
    const size_t far_back = follow(m, false, before, &score);
    const size_t far_ahead = follow(m, true, after, &score);
    const bool copied = back >= KEY - 1 && far_back + far_ahead < back + ahead + SLACK;
    if (!copied && score < EVIDENCE)
        return false;
    if (!copied) { /* runs from different starts take a while to fall into step */
        back = before - far_back < SLACK + (far_back + far_ahead) / 4 ? before : far_back;
        ahead = after - far_ahead < SLACK ? after : far_ahead;
    }
    *m = (Match){m->a, m->b, m->i - back, m->j - back, back + 1 + ahead};
    return true;
}

static void warn_across(const ReplicaChain *a, const ReplicaChain *b, const char *evidence)
{
    cli_warn(TAG("shared-noise"),
             "%s and %s %s, so they share their noise, but the fit takes time steps as independent "
             "and its errors and chi2 are wrong; give every run its own seed",
             a->name, b->name, evidence);
}

/* Keeps only the columns that the source lacks, and none where the source was itself dropped.
 * Returns the number of rows, with those between the rows of a thinned track. */
static size_t drop_match(const Search *s, const Match *m)
{
    const ReplicaChain *a = m->a->chain, *b = m->b->chain;
    const size_t last = row_at(m->b, m->j + m->length - 1);
    size_t end = last + 1;
    for (size_t k = m->length; k-- > 0;) {
        const size_t source = row_at(m->a, m->i + k);
        const bool dropped = isnan(a->value[s->column][source]);
        for (; end > row_at(m->b, m->j + k); end--)
            for (size_t c = 0; c < m->a->ensemble->columns; c++)
                if (b->value[c] && (dropped || (a->value[c] && !isnan(a->value[c][source]))))
                    b->value[c][end - 1] = NAN;
    }
    return last + 1 - end;
}

static const Track *track_of(const Search *s, size_t place)
{
    size_t low = 0, high = s->tracks;
    while (high - low > 1)
        *(s->track[(low + high) / 2].first <= place ? &low : &high) = (low + high) / 2;
    return &s->track[low];
}

static void scan(Search *s, const Track *t)
{
    Match earliest = {0};
    size_t done = 0, usable = 0, dropped = 0;
    uint32_t key = 0;
    for (size_t j = 0; j < t->count; j++) {
        key = key << 1 | (t->move[j] > 0);
        usable = t->move[j] ? usable + 1 : 0;
        const int turns = __builtin_popcount(key ^ key >> 1);
        if (usable < KEY || turns < KEY / 4 || turns > KEY - 4)
            continue;
        uint32_t *slot = &s->slot[(uint64_t)(key * 2654435761U) * s->slots >> 32];
        Match m = {.a = *slot ? track_of(s, *slot - 1) : NULL, .b = t, .j = j};
        m.i = m.a ? *slot - 1 - m.a->first : 0;
        const bool across = m.a && m.a->ensemble != t->ensemble;
        bool found = m.a && !(across && s->warned_across);
        for (size_t k = 0; k < KEY && found; k++)
            found = m.a->move[m.i - k] == t->move[j - k];
        found = found && grow(s, &m, done);
        if (found && across) {
            warn_across(m.a->chain, t->chain, "rise and fall together");
            s->warned_across = true;
        } else if (found) {
            earliest = dropped > 0 ? earliest : m;
            dropped += drop_match(s, &m);
            done = m.j + m.length;
            j = done - 1;
            usable = 0;
        } else if (j % SPACING == 0) {
            *slot = (uint32_t)(t->first + j + 1);
        }
    }
    if (dropped > 0)
        cli_warn(TAG("repeated-noise"),
                 "%s: %zu rows, from step %" PRId64 " on, repeat the noise of %s from step %" PRId64
                 " on, and are counted once; give every run and restart its own random numbers",
                 t->chain->name, dropped, t->chain->step[row_at(t, earliest.j)],
                 earliest.a->chain->name, earliest.a->chain->step[row_at(earliest.a, earliest.i)]);
}

static void search(Search *s, int64_t stride)
{
    size_t places = 0;
    for (Track *t = s->track; t < s->track + s->tracks; t++) {
        track_fill(s, t, stride);
        t->first = places;
        places += t->count;
    }
    s->slots = 1024 + 3 * places / SPACING;
    s->slot = xcalloc(s->slots, sizeof *s->slot);
    for (size_t k = 0; k < s->tracks && places < UINT32_MAX; k++)
        scan(s, &s->track[k]);
    for (size_t k = 0; k < s->tracks; k++) {
        free(s->track[k].row);
        free(s->track[k].move);
    }
    free(s->slot);
}

/* The first column that changes from row to row at the start of some chain. */
static size_t lively_column(const Search *s)
{
    for (size_t a = 0; a < s->track->ensemble->columns; a++)
        for (size_t k = 0; k < s->tracks; k++) {
            const ReplicaChain *chain = s->track[k].chain;
            size_t changes = 0;
            for (size_t i = 1; chain->value[a] && i < chain->rows && i < 4 * (size_t)KEY; i++)
                changes += islessgreater(chain->value[a][i], chain->value[a][i - 1]);
            if (changes >= KEY)
                return a;
        }
    return 0;
}

/* The noise depends on the seed and the step, so chains share it only where their steps meet. */
static bool warn_of_seeds(const Search *s)
{
    for (size_t k = 0; k < s->tracks; k++)
        for (size_t l = 0; l < k && s->track[l].ensemble != s->track[k].ensemble; l++) {
            const ReplicaChain *a = s->track[l].chain, *b = s->track[k].chain;
            if (!a->seed || !b->seed || !header_values_agree("seed", a->seed, b->seed) ||
                a->step[0] > b->step[b->rows - 1] || b->step[0] > a->step[a->rows - 1])
                continue;
            char *evidence = xprintf("both have seed %s", a->seed);
            warn_across(a, b, evidence);
            free(evidence);
            return true;
        }
    return false;
}

void drop_replays(Ensemble *ensemble, size_t ensembles)
{
    Search s = {0};
    for (const Ensemble *e = ensemble; e < ensemble + ensembles; e++) {
        s.track = xrealloc(s.track, s.tracks + e->chains, sizeof *s.track);
        for (size_t c = 0; c < e->chains; c++)
            s.track[s.tracks++] = (Track){.ensemble = e, .chain = &e->chain[c]};
    }
    if (!s.track)
        return;
    s.column = lively_column(&s);
    s.warned_across = warn_of_seeds(&s);
    search(&s, 1);

    /* A chain that was measured more often meets a sparser one only at that one's steps. */
    int64_t *stride = xcalloc(s.tracks, sizeof *stride);
    for (size_t k = 0; k < s.tracks; k++)
        stride[k] = chain_stride(s.track[k].chain, 0);
    qsort(stride, s.tracks, sizeof *stride, compare_steps);
    for (size_t k = 1; k < s.tracks; k++)
        if (stride[k] > stride[k - 1] && stride[k - 1] > 0)
            search(&s, stride[k]);
    free(stride);
    free(s.track);
}

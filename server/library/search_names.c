/*
 * Searching names, best match first.
 *
 * To put matches in order it is enough to read them all, and that is done where they are few. Where
 * they are many, the first page asks the index for the best rank, then for the next, and stops when
 * it is full. So it costs the same however many disks match.
 */
#include <string.h>

#include "alloc.h"
#include "file_index.h"
#include "match.h"
#include "name_index.h"
#include "origin_table.h"
#include "path.h"
#include "text.h"

enum {
    FEW_ROWS = 200,
    RANK_SHIFT = 32, /* a hit is a rank and a disk in one number, which sorts best first */
};

/* How much of a name the text is, from best to worst. */
enum fit {
    FIT_WHOLE,
    FIT_START,
    FIT_PART,
    FIT_NONE,
};

static const struct rank {
    enum name_kind kind;
    enum fit fit; /* or better */
} ranks[] = {
    {NAME_OF_DISK, FIT_WHOLE}, {NAME_OF_FILE, FIT_WHOLE}, {NAME_OF_DISK, FIT_START},
    {NAME_OF_DISK, FIT_PART},  {NAME_OF_FILE, FIT_START}, {NAME_OF_FILE, FIT_PART},
    {NAME_OF_OTHER, FIT_PART},
};

struct finder {
    struct db *db;
    const struct search *search;
    char text[CLEAN_PATH_SIZE];    /* folded */
    char literal[CLEAN_PATH_SIZE]; /* its longest part that has no wildcard */
    bool is_pattern;
    size_t rank; /* the one that is being gathered */
    size_t most;
    uint64_t *hits;
    size_t count;
};

static void set_text(struct finder *finder, const char *text)
{
    TEXT_SET(finder->text, text);
    name_index_fold(finder->text);
    finder->is_pattern = strpbrk(finder->text, "*?") != NULL;
    for (const char *at = finder->text; *at; at += strspn(at, "*?")) {
        size_t length = strcspn(at, "*?"), sure = length;
        if (length && strcmp(at + length - 1, ".*") == 0)
            sure--; /* that ending also fits a name with no type */
        if (sure > strlen(finder->literal))
            text_copy(finder->literal, sizeof finder->literal, hr_span_of(at, sure));
        at += length;
    }
}

/* A name may have a `*` or a `?` in it, so a pattern is looked for as plain text too. */
static enum fit fit_of(const struct finder *finder, struct hr_span name)
{
    struct hr_span text = hr_span_of_text(finder->text);
    const uint8_t *found = memmem(name.data, name.size, text.data, text.size);
    if (finder->is_pattern) {
        char line[NOTE_SIZE];
        text_copy(line, sizeof line, name);
        return found || dos_name_matches(finder->text, line) ? FIT_PART : FIT_NONE;
    }
    if (found != name.data)
        return found ? FIT_PART : FIT_NONE;
    return text.size == name.size ? FIT_WHOLE : FIT_START;
}

/* Beyond the table for a row that does not match. */
static size_t rank_of(const struct finder *finder, enum name_kind kind, struct hr_span lines)
{
    enum fit best = FIT_NONE;
    for (struct hr_span line; next_line(&lines, &line);) {
        enum fit fit = line.size ? fit_of(finder, line) : FIT_NONE;
        best = fit < best ? fit : best;
    }
    size_t rank = 0;
    while (rank < HR_COUNT(ranks) && (ranks[rank].kind != kind || ranks[rank].fit < best))
        rank++;
    return rank;
}

static uint64_t disk_of(uint64_t hit)
{
    return hit & UINT32_MAX;
}

static bool add_hit(struct finder *finder, size_t rank, uint64_t disk)
{
    finder->hits = xgrow(finder->hits, finder->count, sizeof *finder->hits);
    finder->hits[finder->count++] = (uint64_t)rank << RANK_SHIFT | disk;
    return finder->count < finder->most;
}

static bool take_any(void *context, uint64_t disk, enum name_kind kind, struct hr_span lines)
{
    size_t rank = rank_of(context, kind, lines);
    return rank == HR_COUNT(ranks) || add_hit(context, rank, disk);
}

static int by_hit(const void *a, const void *b)
{
    uint64_t x = *(const uint64_t *)a, y = *(const uint64_t *)b;
    return (x > y) - (x < y);
}

static int by_disk(const void *a, const void *b)
{
    uint64_t x = disk_of(*(const uint64_t *)a), y = disk_of(*(const uint64_t *)b);
    return x == y ? by_hit(a, b) : by_hit(&x, &y);
}

/* False if there are `most` matching rows, or more. */
static bool gather_all(struct finder *finder, size_t most)
{
    finder->most = most;
    const struct name_search all = {finder->literal, NAME_KIND_COUNT, &finder->search->filter,
                                    take_any, finder};
    if (!name_index_search(finder->db, &all))
        return false;
    if (!finder->count)
        return true;

    qsort(finder->hits, finder->count, sizeof *finder->hits, by_disk);
    size_t kept = 1;
    for (size_t i = 1; i < finder->count; i++)
        if (disk_of(finder->hits[i]) != disk_of(finder->hits[kept - 1]))
            finder->hits[kept++] = finder->hits[i];
    finder->count = kept;
    qsort(finder->hits, finder->count, sizeof *finder->hits, by_hit);
    return true;
}

static bool take_of_rank(void *context, uint64_t disk, enum name_kind kind, struct hr_span lines)
{
    struct finder *finder = context;
    if (rank_of(finder, kind, lines) != finder->rank)
        return true;
    for (size_t i = 0; i < finder->count; i++)
        if (disk_of(finder->hits[i]) == disk)
            return true;
    return add_hit(finder, finder->rank, disk);
}

static void gather_first_page(struct finder *finder)
{
    DISCARD(finder->hits, finder->count);
    finder->most = finder->search->limit;
    for (finder->rank = 0; finder->rank < HR_COUNT(ranks); finder->rank++) {
        const struct rank *rank = &ranks[finder->rank];
        if (finder->is_pattern && rank->fit != FIT_PART)
            continue;
        char phrase[CLEAN_PATH_SIZE + sizeof "\n\n"];
        char *end = stpcpy(stpcpy(phrase, rank->fit == FIT_PART ? "" : "\n"), finder->literal);
        stpcpy(end, rank->fit == FIT_WHOLE ? "\n" : "");
        const struct name_search some = {phrase, rank->kind, &finder->search->filter, take_of_rank,
                                         finder};
        if (!name_index_search(finder->db, &some))
            return;
    }
}

static bool name_matches(const struct finder *finder, struct hr_span name)
{
    char folded[CLEAN_PATH_SIZE];
    text_copy(folded, sizeof folded, name);
    name_index_fold(folded);
    return fit_of(finder, hr_span_of_text(folded)) != FIT_NONE;
}

struct match_details {
    const struct finder *finder;
    struct match *match;
};

static void note_origin(void *context, const char *path, int64_t imported)
{
    (void)imported;
    const struct match_details *details = context;
    struct match *match = details->match;
    const char *name = path_file_name(path);
    struct hr_span stem = hr_span_of(name, (size_t)(path_extension(name) - name));
    const struct hr_span spellings[] = {hr_span_of_text(path), hr_span_of_text(name), stem};
    for (size_t i = 0; i < HR_COUNT(spellings) && match->origin_count < MATCH_MAX_ORIGINS; i++) {
        if (!name_matches(details->finder, spellings[i]))
            continue;
        match->origins = xgrow(match->origins, match->origin_count, sizeof *match->origins);
        text_copy(match->origins[match->origin_count++], CLEAN_PATH_SIZE, spellings[0]);
        return;
    }
}

/* Says which of the disk's files and origins match. */
static void explain(const struct finder *finder, struct match *match)
{
    struct hr_span names = file_index_list(finder->db, match->disk.id).names;
    for (struct hr_span name; next_line(&names, &name);)
        if (name_matches(finder, name))
            match_add_file(match, name);
    origin_table_visit(finder->db, match->disk.id, note_origin,
                       &(struct match_details){finder, match});
}

enum status library_search_names(struct library *library, const char *text, struct search *search,
                                 struct error *error)
{
    struct finder finder = {.db = search_begin(library), .search = search};
    set_text(&finder, text);
    if (!gather_all(&finder, search->after || search->count ? SIZE_MAX : FEW_ROWS))
        gather_first_page(&finder);

    search->total = finder.count;
    for (size_t i = 0; i < finder.count && search->match_count < search->limit; i++)
        if (finder.hits[i] > search->after)
            explain(&finder,
                    search_add(search, finder.db, disk_of(finder.hits[i]), finder.hits[i]));
    free(finder.hits);
    return search_end(library, finder.db, search, error);
}

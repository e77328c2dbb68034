#include "disk_list.h"

#include <string.h>

#include "alloc.h"
#include "disk_table.h"
#include "selection.h"
#include "text.h"

/* A disk's number settles the order wherever the column does not. */
static const struct order {
    const char *column;
    bool descending;
} orders[] = {
    [DISK_SORT_FOLDED] = {"folded", false},  [DISK_SORT_NAME] = {"sort_key", false},
    [DISK_SORT_CHANGED] = {"changed", true}, [DISK_SORT_ADDED] = {"id", true},
    [DISK_SORT_SIZE] = {"size", true},       [DISK_SORT_BINNED] = {"binned", true},
};

/* What the order's column holds for the last disk of the page before. `room` holds its bytes. */
static struct db_value start_value(const struct disk_query *query, uint8_t room[SORT_KEY_SIZE])
{
    if (query->sort == DISK_SORT_NAME)
        return DB_BLOB(text_sort_key(query->after, room));
    if (query->sort != DISK_SORT_FOLDED)
        return DB_INT(query->after_value);
    text_copy((char *)room, NAME_SIZE, hr_span_of_text(query->after));
    text_fold((char *)room);
    return DB_TEXT((char *)room);
}

static void add_order(struct selection *selection, const struct disk_query *query,
                      uint8_t room[SORT_KEY_SIZE])
{
    const struct order *order = &orders[query->sort];
    bool descending = order->descending != query->reverse;
    const char *beyond = descending ? "<" : ">", *way = descending ? " DESC" : "";
    char sql[SELECTION_SQL_SIZE];
    if (query->after_id) {
        text_format(sql, sizeof sql, " AND (%s, id) %s (?,", order->column, beyond);
        selection_bind(selection, sql, start_value(query, room));
        selection_bind(selection, " ?)", DB_INT(query->after_id));
    } else if (query->after && *query->after) {
        text_format(sql, sizeof sql, " AND %s %s ?", order->column, beyond);
        selection_bind(selection, sql, start_value(query, room));
    }
    text_format(sql, sizeof sql, " ORDER BY %s%s, id%s LIMIT ?", order->column, way, way);
    selection_bind(selection, sql, DB_INT(query->limit));
}

static uint64_t *read_ids(struct row row, size_t *count)
{
    uint64_t *ids = NULL;
    for (*count = 0; row_next(&row); ++*count) {
        ids = xgrow(ids, *count, sizeof *ids);
        ids[*count] = row_number(&row);
    }
    return ids;
}

static struct selection *select_from_disks(struct selection *selection, const char *columns,
                                           const struct disk_filter *filter)
{
    selection_add(selection, "SELECT ");
    selection_add(selection, columns);
    selection_add(selection, " FROM disks");
    selection_filter(selection, filter);
    return selection;
}

struct disk_info *disk_list_page(struct db *db, const struct disk_query *query, size_t *count)
{
    struct selection selection = {.by_system = query->sort == DISK_SORT_FOLDED};
    uint8_t room[SORT_KEY_SIZE];
    add_order(select_from_disks(&selection, "id", &query->filter), query, room);
    uint64_t *ids = read_ids(selection_run(db, &selection), count);
    struct disk_info *disks = xcalloc(*count, sizeof *disks);
    for (size_t i = 0; i < *count; i++)
        disk_table_get(db, ids[i], &disks[i], NULL);
    free(ids);
    return disks;
}

uint64_t disk_list_count(struct db *db, const struct disk_filter *filter)
{
    struct selection selection = {.by_system = !filter->folder && !filter->damaged};
    return db_number(selection_run(db, select_from_disks(&selection, "count(*)", filter)));
}

uint64_t *disk_list_ids(struct db *db, const struct disk_filter *filter, size_t *count)
{
    struct selection selection = {0};
    selection_add(select_from_disks(&selection, "id", filter), " ORDER BY id");
    return read_ids(selection_run(db, &selection), count);
}

static void fill_group(struct db *db, const struct disk_filter *filter,
                       struct duplicate_group *group)
{
    struct selection selection = {0};
    selection_bind(select_from_disks(&selection, "id", filter), " AND sectors_hash = ?",
                   DB_BLOB(hr_span_of(group->sectors_hash, HASH_SIZE)));
    selection_add(&selection, " ORDER BY id");
    group->disks = read_ids(selection_run(db, &selection), &group->count);
}

struct duplicate_group *disk_list_duplicates(struct db *db, const struct disk_filter *filter,
                                             uint64_t after, unsigned limit, size_t *count,
                                             uint64_t *total)
{
    struct selection selection = {0};
    selection_add(select_from_disks(&selection, "min(id), sectors_hash", filter),
                  " GROUP BY sectors_hash HAVING count(sectors_hash) > 1 ORDER BY 1");
    struct duplicate_group *groups = NULL;
    *count = 0;
    *total = 0;
    for (struct row row = selection_run(db, &selection); row_next(&row); ++*total) {
        uint64_t first = row_number(&row);
        struct hr_span hash = row_bytes(&row);
        if (first <= after || *count == limit || hash.size != HASH_SIZE)
            continue;
        groups = xgrow(groups, *count, sizeof *groups);
        memcpy(groups[(*count)++].sectors_hash, hash.data, HASH_SIZE);
    }
    for (size_t i = 0; i < *count; i++)
        fill_group(db, filter, &groups[i]);
    return groups;
}

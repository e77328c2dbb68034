#include "program_list.h"

#include <string.h>

#include "alloc.h"
#include "bounds.h"
#include "text.h"

struct program_list program_list_new(void)
{
    return (struct program_list){.contents = blob_new()};
}

void program_list_free(struct program_list *list)
{
    for (size_t i = 0; i < list->count; i++) {
        free(list->items[i].path);
        free(list->items[i].origin);
    }
    DISCARD(list->items, list->count);
    blob_free(&list->contents);
}

static char *copy_of(const char *text)
{
    size_t size = strlen(text) + 1;
    return memcpy(xcalloc(size, 1), text, size);
}

enum status program_list_add(struct program_list *list, struct library *library,
                             const struct member *member, enum hr_system system,
                             struct error *error)
{
    if (list->count == MAX_MEMBERS || blob_size(&list->contents) > MAX_ARCHIVE_SIZE)
        return FAIL(error, STATUS_TOO_LARGE, "one upload may have %d programs, of %d MiB in all",
                    MAX_MEMBERS, MAX_ARCHIVE_SIZE / MIB);
    if (list->contents.tail.size >= MIB) {
        enum status status = blob_spill(&list->contents, library, error);
        if (status != STATUS_OK)
            return status;
    }
    list->items = xgrow(list->items, list->count, sizeof *list->items);
    list->items[list->count++] = (struct listed_program){
        .path = copy_of(member->path),
        .origin = copy_of(member->origin),
        .file = member->file,
        .system = system,
        .offset = blob_size(&list->contents),
        .size = member->content.tail.size,
    };
    hr_put_span(&list->contents.tail, hr_written(&member->content.tail));
    return STATUS_OK;
}

static size_t folder_length(const char *path)
{
    const char *slash = strrchr(path, '/');
    return slash ? (size_t)(slash - path) : 0;
}

static int by_group(const struct listed_program *a, const struct listed_program *b)
{
    size_t of_a = folder_length(a->origin), of_b = folder_length(b->origin);
    int order = strncmp(a->origin, b->origin, of_a < of_b ? of_a : of_b);
    if (!order)
        order = (of_a > of_b) - (of_a < of_b);
    return order ? order : (int)a->system - (int)b->system;
}

static int by_group_and_name(const void *first, const void *second)
{
    const struct listed_program *a = first, *b = second;
    int order = by_group(a, b);
    return order ? order : strverscmp(a->origin, b->origin);
}

void program_list_sort(struct program_list *list)
{
    if (list->count)
        qsort(list->items, list->count, sizeof *list->items, by_group_and_name);
}

bool program_list_goes_on(const struct program_list *list, size_t index)
{
    return index < list->count && by_group(&list->items[list->next], &list->items[index]) == 0;
}

enum status program_list_get(const struct program_list *list, size_t index, struct member *member,
                             struct error *error)
{
    const struct listed_program *item = &list->items[index];
    *member = (struct member){.file = item->file, .progress = 1, .content = blob_new()};
    TEXT_SET(member->path, item->path);
    TEXT_SET(member->origin, item->origin);
    return blob_read(&list->contents, item->offset, item->size, &member->content.tail, error);
}

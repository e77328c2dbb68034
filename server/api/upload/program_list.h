/* The loose programs of an upload, which wait until all of each folder's are known. */
#ifndef HUBRING_PROGRAM_LIST_H
#define HUBRING_PROGRAM_LIST_H

#include "unpacker.h"

struct listed_program {
    char *path, *origin;
    size_t file;
    enum hr_system system;
    uint64_t offset;
    size_t size;
};

struct program_list {
    struct blob contents;
    struct listed_program *items;
    size_t count;
    size_t next; /* the first that is still to be taken */
};

struct program_list program_list_new(void);
void program_list_free(struct program_list *list);
/* The member's content must be in memory. */
enum status program_list_add(struct program_list *list, struct library *library,
                             const struct member *member, enum hr_system system,
                             struct error *error);
/* Brings those of one folder and system together. */
void program_list_sort(struct program_list *list);
/* Whether the item at `index` exists, and goes on the same disks as the next one. */
bool program_list_goes_on(const struct program_list *list, size_t index);
/* The caller frees the member's content, whatever the result. */
enum status program_list_get(const struct program_list *list, size_t index, struct member *member,
                             struct error *error);

#endif

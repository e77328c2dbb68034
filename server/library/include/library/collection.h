/*
 * Folders, origins, tags, notes and duplicates. What library.h says of threads and memory holds
 * here.
 */
#ifndef HUBRING_LIBRARY_COLLECTION_H
#define HUBRING_LIBRARY_COLLECTION_H

#include "records.h"

struct library;
struct version;

/* What is NULL stays as it is. */
struct filing {
    const char *folder;      /* empty for the top */
    const char *note;        /* empty for none */
    const char *tag, *untag; /* parted by commas */
};

/* Quick. Whether library_file_disk would take these texts. */
enum status filing_check(const struct filing *filing, struct error *error);
/* All or nothing. It adds no revision, so a protected disk takes it too. */
enum status library_file_disk(struct library *library, struct actor actor, uint64_t disk,
                              const struct filing *filing, struct error *error);
/* Moves a folder with all below it, into another if `to` exists. `moved` counts the disks. */
enum status library_rename_folder(struct library *library, struct actor actor, const char *from,
                                  const char *to, size_t *moved, struct error *error);

struct folder {
    char *path;
    uint64_t disks; /* directly in it */
    uint64_t total; /* with those below it */
};

/*
 * The filter's folder, and after it those directly in it, or with `subfolders` all below it. They
 * are in natural order, each before those that it holds. Free them with folders_free.
 */
enum status library_folders(struct library *library, const struct disk_filter *filter,
                            struct folder **folders, size_t *count, struct error *error);
void folders_free(struct folder *folders, size_t count);

enum status library_tags(struct library *library, const struct disk_filter *filter,
                         struct tag **tags, size_t *count, struct error *error);

/* Oldest first. The visitor must not call the library. */
enum status library_origins(struct library *library, uint64_t disk,
                            void (*visit)(void *context, const char *path, int64_t imported),
                            void *context, struct error *error);

/* A page of groups, after the one whose first disk is `after`. Free each group's `disks` too. */
enum status library_duplicates(struct library *library, const struct disk_filter *filter,
                               uint64_t after, unsigned limit, struct duplicate_group **groups,
                               size_t *count, uint64_t *total, struct error *error);

/* The SHA-256 of the version's image file, and of its sectors' data: zeros if it has none. */
enum status library_hashes(struct library *library, const struct version *version,
                           uint8_t image[HASH_SIZE], uint8_t sectors[HASH_SIZE],
                           struct error *error);

#endif

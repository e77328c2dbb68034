/* Saving what the server sends, as -o and --overwrite say. Failures have been told to the user. */
#ifndef HUBRING_DOWNLOAD_H
#define HUBRING_DOWNLOAD_H

#include "call.h"

/*
 * Saves a reply as -o, or in the folder -o, or here, under the server's name for it. Gives
 * { path, size, revision, warning } for the caller to free, or NULL.
 */
json_t *save_download(const struct call *call, const struct reply *reply);
/* Tells the user of what that gave. */
int report_download(const struct call *call, const json_t *saved);

/* The caller frees it. */
char *join_path(const char *folder, const char *name);

/* The disks that are to be saved. They are kept small, since they may be a whole library. */
struct wanted_disks {
    struct wanted_disk {
        long long id;
        char *name, *path; /* the path may be empty */
    } * items;
    size_t count;
};

/* `item` has the disk's "name", and perhaps a "path". */
void wanted_disks_add(struct wanted_disks *disks, long long id, const json_t *item);
void wanted_disks_free(struct wanted_disks *disks);

/* Many downloads into the folder -o, or here. One that fails does not stop the others. */
struct downloads {
    struct call *call;
    size_t total, saved;
    json_t *records; /* of those saved, with --json */
    json_t *failed;  /* an array */
    char *unsynced;  /* the last file, if its folder has not been synced since */
    json_t *names;   /* a set of those that were given out, in lower case */
    bool stopped;    /* the server is gone */
};

/* Makes the folder. After true, call downloads_end. */
bool downloads_begin(struct downloads *downloads, struct call *call, size_t total);
/* Saves one, with a number in its name if another of them has that. `name` is for people. */
void downloads_fetch(struct downloads *downloads, const char *name, const struct request *request);
/* Its steps, for a caller that chooses the paths. Free the reply whatever the result. */
bool downloads_request(struct downloads *downloads, const char *name, const struct request *request,
                       struct reply *reply);
bool downloads_save_as(struct downloads *downloads, const char *name, const char *path,
                       const struct reply *reply);
void downloads_note_failure(struct downloads *downloads, const char *name, const char *message);
/* Reports so many of `noun`, and gives the exit status. */
int downloads_end(struct downloads *downloads, const char *noun);

/* False, having said so, unless there is either operand `index` or --all, and a folder for several.
 */
bool check_one_or_all(const struct call *call, size_t index, const char *operand);

#endif

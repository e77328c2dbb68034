/*
 * --image: a plain image file in place of a disk of the library. It is imported into a private
 * server, so that every verb works on it as on any disk, and is replaced whole after a change.
 * Each function says what went wrong where it gives NULL or false.
 */
#ifndef HUBRING_IMAGE_FILE_H
#define HUBRING_IMAGE_FILE_H

#include "server.h"

/* The one image file that a command may change. It starts zeroed. */
struct image_file {
    const char *path;
    int folder;                /* open and locked, if there is a path */
    struct hr_writer original; /* as it was read; empty for a new file */
};

/* The API's Disk, whose name is the path. */
json_t *image_file_read(struct server *server, const char *path);
/* Waits for other commands that are changing images in its folder, and then keeps them waiting. */
void image_file_lock(struct image_file *image, const char *path);
/* Both of those, for a file that can be written back. */
json_t *image_file_edit(struct image_file *image, struct server *server, const char *path);
/* Replaces the locked file with the disk's newest revision. */
bool image_file_save(struct image_file *image, struct server *server, const json_t *disk);
void image_file_close(struct image_file *image);

#endif

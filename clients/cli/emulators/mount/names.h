/*
 * The names of files and folders. A file's name is its disk's and an extension, with %2F for a
 * slash, %2E for a first dot, and %25 for a % that would be taken for one of these. For a relay,
 * all else that Windows forbids is escaped in the same way, in the names of folders too.
 */
#ifndef HUBRING_MOUNT_NAMES_H
#define HUBRING_MOUNT_NAMES_H

#include "nodes.h"

#define AS_NAME "as"

/* NULL if that container does not hold the disk whole. `format` is NULL for the disk's own. */
const char *extension_of(const json_t *disk, const char *format);
/* The caller frees these four. This is NULL if the disk has no extension. */
char *file_name_of(const struct mount *mount, const json_t *disk, const char *format);
/* What comes before the extension, as a disk's name; or NULL. */
char *disk_name_of(const struct mount *mount, const char *file_name);
/* How the library's folder `name` is listed in `parent`, and the path that such a name means. */
char *folder_name_of(const struct mount *mount, const struct folder *parent, const char *name);
char *path_in(const struct mount *mount, const struct folder *parent, const char *name);
/* The same for a name as the library has it. The caller frees it. */
char *path_of_child(const struct folder *parent, const char *name);
bool has_extension(const char *file_name, const char *extension);
/* False for a name that is hidden, or has no image's extension: a temporary file or a backup. */
bool is_image_name(const struct mount *mount, const char *name);
/* Whether it is one of the files that Finder and Explorer leave for themselves. */
bool is_desktop_file(const char *name);
/* The API's container of that name, or NULL. */
const json_t *container_named(const struct mount *mount, const char *name);

#endif

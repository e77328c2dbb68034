/* What several verbs share: options, and ways to put the API's records into words. */
#ifndef HUBRING_VERBS_COMMON_H
#define HUBRING_VERBS_COMMON_H

#include <limits.h>

#include "call.h"

/* clang-format off */
#define AT_OPTION {.name = "at", .value = "REV", .help = "as it was at this revision or snapshot"}
#define IF_REVISION_OPTION \
    {.name = "if-revision", .value = "N", .help = "fail unless N is still the newest revision", \
     .least = 1, .most = LONG_MAX}
#define LIMIT_OPTION(text) \
    {.name = "limit", .value = "N", .help = (text), .least = 1, .most = INT_MAX}
#define BIN_OPTION {.name = "bin", .help = "the disk is in the bin"}
#define OUTPUT_OPTION \
    {.name = "output", .letter = 'o', .value = "PATH", \
     .help = "the file or folder to save in; - is standard output"}
#define OVERWRITE_OPTION \
    {.name = "overwrite", .help = "replace a host file, even if -o does not name it"}
/* clang-format on */

/* "raw", "text" or "basic" for those options, and otherwise NULL. */
const char *file_form(const struct call *call);
/* The OUTPUT_OVERWRITE flag, if the user gave it. */
unsigned overwrite_flag(const struct call *call);
/* False, having said so, if --json would share standard output with the file at `path`. */
bool check_json_has_room(const struct call *call, const char *path);

/* Empty if the field is null. */
struct phrase number_phrase(const json_t *object, const char *key);
/* In local time, "2026-03-01 12:00:05"; or empty. */
struct phrase time_phrase(const json_t *time);

/* A record's client and member, as the server names them: "desk (alice)". */
struct phrase client_phrase(const json_t *record);
/* "laser, vz, 11 files" */
struct phrase disk_phrase(const json_t *disk);
/* Adds to a list that is parted by commas, if `wanted`. */
void add_remark(struct phrase *list, bool wanted, const char *remark);
/* "A, B, C, and 7 more": at most `most` of an array of strings. */
struct phrase list_phrase(const json_t *names, size_t most);
/* Says what a change means for the `users` of its outcome, or of the disk as it was before. */
void warn_of_users(const json_t *record);
/* The same for a disk, as it was before, that has been protected or deleted. */
void warn_of_writer(const json_t *disk);

/* The name of the call's disk, as the library spells it. */
const char *disk_name(const struct call *call);
/* The container whose own name is the path's extension; or empty. */
struct phrase container_named_by(const struct call *call, const char *path);

#endif

/* What several verbs share: options, and ways to put the API's records into words. */
#ifndef HUBRING_VERBS_COMMON_H
#define HUBRING_VERBS_COMMON_H

#include "call.h"

/* clang-format off */
#define AT_OPTION {.name = "at", .value = "REV", .help = "as it was at this revision or snapshot"}
#define IF_REVISION_OPTION \
    {.name = "if-revision", .value = "N", .help = "fail unless N is still the newest revision"}
#define BIN_OPTION {.name = "bin", .help = "the disk is in the bin"}
#define OVERWRITE_OPTION {.name = "overwrite", .help = "replace a host file that exists"}
#define OVERWRITE_UNNAMED_OPTION \
    {.name = "overwrite", .help = "replace a host file, even if -o does not name it"}
#define SYSTEM_FILTER {.name = "system", .value = "SYSTEM", .help = "only disks of this system"}
#define IF_REVISION_PAIR(call) {"if_revision", call_value(call, "if-revision")}
/* clang-format on */

/* "raw", "text" or "basic" for those options, and otherwise NULL. */
const char *file_form(const struct call *call);
/* False, having said so, if --if-revision is given and is no revision's number. */
bool check_if_revision(const struct call *call);
/* The OUTPUT_OVERWRITE flag, if the user gave it. */
unsigned overwrite_flag(const struct call *call);
/* False, having said so, if --json would share standard output with the file at `path`. */
bool check_json_has_room(const struct call *call, const char *path);

/* Each of these is empty if the field is null. */
struct phrase number_phrase(const json_t *object, const char *key);
/* In local time: "2026-03-01 12:00:05" */
struct phrase time_phrase(const json_t *object, const char *key);

/* "laser, vz, 11 files" */
struct phrase disk_phrase(const json_t *disk);
/* Adds to a list that is parted by commas, if `wanted`. */
void add_remark(struct phrase *list, bool wanted, const char *remark);
/* The name of the call's disk, as the library spells it. */
const char *disk_name(const struct call *call);

#endif

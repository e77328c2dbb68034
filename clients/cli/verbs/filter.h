/* The options that choose among the library's disks. */
#ifndef HUBRING_FILTER_H
#define HUBRING_FILTER_H

#include "common.h"

/* clang-format off */
#define FILTER_OPTIONS SYSTEM_FILTER, \
    {.name = "folder", .value = "FOLDER", .help = "only disks in or below this folder"}, \
    {.name = "tag", .value = "TAG", .help = "only disks with this tag"}
#define DAMAGED_FILTER {.name = "damaged", .help = "only disks that fail 'hubring check'"}

/* For PAIRS. An option that the verb does not have is left out, like one that was not given. */
#define FILTER_PAIRS(call) \
    {"system", call_value(call, "system")}, {"folder", call_value(call, "folder")}, \
    {"subfolders", call_has(call, "no-subfolders") ? NULL : call_switch(call, "folder")}, \
    {"tag", call_value(call, "tag")}, {"damaged", call_switch(call, "damaged")}, \
    {"binned", call_switch(call, "bin")}
/* clang-format on */

/* The first of FILTER_OPTIONS and DAMAGED_FILTER that was given, or NULL. */
const char *given_filter(const struct call *call);
/* False, having said so, if one was given without --all. */
bool check_filters_have_all(const struct call *call);

/* How many disks pass them. False, having said why, if the server does not tell. */
bool count_disks(struct call *call, long long *total);

/* "data lost", of a fault or of a disk's damage. */
struct phrase severity_phrase(const json_t *fault);
/* "80 faults (data lost)", or empty. */
struct phrase damage_phrase(const json_t *disk);
/* "games, rare", or empty. */
struct phrase tags_phrase(const json_t *disk);

#endif

/* The options that choose among the library's disks. */
#ifndef HUBRING_FILTER_H
#define HUBRING_FILTER_H

#include "common.h"

/* clang-format off */
#define FILTER(option, kind, text) \
    {.name = (option), .value = (kind), .help = (text), .only_with = "all"}
#define FILTER_OPTIONS \
    FILTER("system", "SYSTEM", "only disks of this system"), \
    FILTER("folder", "FOLDER", "only disks in or below this folder"), \
    FILTER("tag", "TAG", "only disks with this tag"), \
    FILTER("owner", "MEMBER", "only this member's disks"), \
    {.name = "no-owner", .help = "only disks with no owner", .not_with = "owner", .only_with = "all"}, \
    FILTER("access", "open|read-only|hidden", "only disks with this access")
#define DAMAGED_FILTER FILTER("damaged", NULL, "only disks that fail 'hubring check'")

/* For PAIRS. An option that the verb does not have is left out, like one that was not given. */
#define FILTER_PAIRS(call) \
    call_pair(call, "system"), call_pair(call, "folder"), \
    {"subfolders", call_has(call, "folder") && !call_has(call, "no-subfolders") ? "true" : NULL}, \
    call_pair(call, "tag"), call_pair(call, "damaged"), \
    {"owner", call_has(call, "no-owner") ? "" : call_value(call, "owner")}, \
    call_pair(call, "access"), \
    {"binned", call_pair(call, "bin").value}
/* clang-format on */

/* How many disks pass them. False, having said why, if the server does not tell. */
bool count_disks(struct call *call, long long *total);

/* "data lost", of a fault or of a disk's damage. */
struct phrase severity_phrase(const json_t *fault);
/* "80 faults (data lost)", or empty. */
struct phrase damage_phrase(const json_t *disk);
/* "games, rare", or empty. */
struct phrase tags_phrase(const json_t *disk);

#endif

/* The route tables, and the shapes that their handlers share. */
#ifndef HUBRING_HANDLERS_H
#define HUBRING_HANDLERS_H

#include "arguments.h"
#include "paging.h"

#define ROUTE_DISK "/disks/{disk}"

/* Each file of handlers ends in the table of its routes, whose last row is empty. */
extern const struct route about_routes[], query_routes[], disk_routes[], import_routes[],
    image_routes[], session_routes[], file_routes[], file_edit_routes[], file_diff_routes[],
    sector_routes[], history_routes[], drive_routes[], upkeep_routes[], search_routes[],
    folder_routes[], duplicate_routes[], bulk_routes[], export_routes[], token_routes[],
    activity_routes[];

/* Whether change_labels would take the call's arguments, whatever the disk. */
enum status check_labels(struct call *call);
/* Gives the call's disk the name, folder, tags, note, protection, owner and access among them. */
enum status change_labels(struct call *call);

/* In hex, or null if it is all zeros. */
json_t *shape_hash(const uint8_t hash[HASH_SIZE]);
json_t *shape_disk(const struct call *call, const struct disk_info *info);
json_t *shape_brief_disk(const struct call *call, const struct disk_info *info);
json_t *shape_outcome(struct library *library, const struct outcome *outcome);
json_t *shape_user(struct library *library, const struct user *user);
json_t *shape_users(struct library *library, uint64_t disk);
json_t *shape_writer_connection(struct library *library, uint64_t disk);
/* The writer that a change has displaced, and the readers that see it. */
json_t *shape_affected_users(struct library *library, const struct outcome *outcome);
/* Null for none, and always on a server without tokens. */
json_t *shape_member(struct library *library, const char *member);

/* Each answers with its shape if `status` is STATUS_OK, and otherwise gives that status back. */
enum status answer_done(struct call *call, enum status status);
enum status answer_disk(struct call *call, enum status status);
enum status answer_outcome(struct call *call, enum status status, const struct outcome *outcome);
/* Makes the reply an event stream. */
enum status answer_events(struct call *call);
/* Marks the reply's body as a file that came from that revision. */
void answer_download(struct call *call, const char *name, uint64_t revision);

#endif

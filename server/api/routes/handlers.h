/* The handlers in the route table, by the file that they are in, and the shapes that they share. */
#ifndef HUBRING_HANDLERS_H
#define HUBRING_HANDLERS_H

#include "arguments.h"

/* about.c */
handler get_health, get_whoami, get_openapi, get_routes, get_systems, get_events;
/* finding.c */
handler get_disks, get_lookup, get_search;
/* disks.c */
handler post_disk, get_disk, patch_disk, delete_disk, post_restore, post_purge, post_fork,
    delete_wipe;
/* imports.c */
handler post_import;
/* images.c */
handler get_image, put_image, get_containers;
/* files.c */
handler get_catalogue, get_file, put_file, patch_disk_file, delete_file, post_file_rename,
    post_file_undelete;
/* sectors.c */
handler get_map, get_sector;
/* history.c */
handler get_log, get_diff, post_undo, post_rollback, get_snapshots, post_snapshot, delete_snapshot;
/* drives.c */
handler get_drives, put_drive, delete_drive, post_evict;
/* upkeep.c */
handler get_tokens, post_token, delete_token, get_backup, post_verify, post_prune;

json_t *shape_disk(struct library *library, const struct disk_info *info);
json_t *shape_user(const struct user *user);

/* Each answers with its shape if `status` is STATUS_OK, and otherwise gives that status back. */
enum status answer_done(struct call *call, enum status status);
enum status answer_disk(struct call *call, enum status status);
enum status answer_outcome(struct call *call, enum status status, const struct outcome *outcome);
/* Marks the reply's body as a file that came from that revision. */
void answer_download(struct call *call, const char *name, uint64_t revision);

#endif

/* The handlers in the route table, by the file that they are in, and the shapes that they share. */
#ifndef HUBRING_HANDLERS_H
#define HUBRING_HANDLERS_H

#include "arguments.h"

/* about.c */
handler api_get_health, api_get_whoami, api_get_openapi, api_get_routes, api_get_systems,
    api_get_events;
/* finding.c */
handler api_get_disks, api_get_lookup, api_get_search;
/* disks.c */
handler api_post_disk, api_get_disk, api_patch_disk, api_delete_disk, api_post_restore,
    api_post_purge, api_post_fork, api_delete_wipe;
/* imports.c */
handler api_post_import;
/* images.c */
handler api_get_image, api_put_image, api_get_containers;
/* files.c */
handler api_get_catalogue, api_get_file, api_put_file, api_patch_file, api_delete_file,
    api_post_file_rename, api_post_file_undelete;
/* sectors.c */
handler api_get_map, api_get_sector;
/* history.c */
handler api_get_log, api_get_diff, api_post_undo, api_post_rollback, api_get_snapshots,
    api_post_snapshot, api_delete_snapshot;
/* drives.c */
handler api_get_drives, api_put_drive, api_delete_drive, api_post_evict;
/* upkeep.c */
handler api_get_tokens, api_post_token, api_delete_token, api_get_backup, api_post_verify,
    api_post_prune;

json_t *shape_disk(struct library *library, const struct disk_info *info);
json_t *shape_user(const struct user *user);

/* Each answers with its shape if `status` is STATUS_OK, and otherwise gives that status back. */
enum status answer_done(struct call *call, enum status status);
enum status answer_disk(struct call *call, enum status status);
enum status answer_outcome(struct call *call, enum status status, const struct outcome *outcome);
/* Marks the reply's body as a file that came from that revision. */
void answer_download(struct call *call, const char *name, uint64_t revision);

#endif

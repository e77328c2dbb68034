/* Every verb, in the order of --help. */
#include "verb.h"

#define VERBS(...) ((const struct verb *const[]){__VA_ARGS__, NULL})

extern const struct verb verb_import, verb_new, verb_list, verb_find, verb_info, verb_export,
    verb_replace, verb_protect, verb_rename, verb_delete, verb_restore, verb_systems, verb_dir,
    verb_get, verb_put, verb_cp, verb_auto, verb_rm, verb_mv, verb_undelete, verb_attrib,
    verb_check, verb_log, verb_diff, verb_undo, verb_rollback, verb_snapshot, verb_fork,
    verb_dismiss, verb_read, verb_write, verb_idam, verb_drives, verb_insert, verb_eject,
    verb_evict, verb_login, verb_logout, verb_token_list, verb_token_add, verb_token_renew,
    verb_token_expire, verb_token_revoke, verb_backup, verb_verify, verb_prune, verb_purge,
    verb_complete;
extern const struct verb verb_folders, verb_move, verb_tags, verb_tag, verb_untag, verb_note,
    verb_copies, verb_duplicates, verb_merge, verb_servers, verb_give, verb_access;
extern const struct verb verb_run, verb_mount, verb_share, verb_sync, verb_bridge_config;

const struct verb_group verb_groups[] = {
    {"The library",
     VERBS(&verb_import, &verb_new, &verb_list, &verb_find, &verb_info, &verb_export, &verb_replace,
           &verb_protect, &verb_rename, &verb_delete, &verb_restore, &verb_systems)},
    {"Collections", VERBS(&verb_folders, &verb_move, &verb_tags, &verb_tag, &verb_untag, &verb_note,
                          &verb_copies, &verb_duplicates, &verb_merge)},
    {"Owners", VERBS(&verb_give, &verb_access)},
    {"Files on a disk", VERBS(&verb_dir, &verb_get, &verb_put, &verb_cp, &verb_rm, &verb_mv,
                              &verb_undelete, &verb_attrib, &verb_auto, &verb_check)},
    {"History", VERBS(&verb_log, &verb_diff, &verb_undo, &verb_rollback, &verb_snapshot, &verb_fork,
                      &verb_dismiss)},
    {"Sectors", VERBS(&verb_read, &verb_write, &verb_idam)},
    {"Drives", VERBS(&verb_drives, &verb_insert, &verb_eject, &verb_evict)},

    /* Emulators and bridges */
    {"Emulators", VERBS(&verb_run, &verb_mount, &verb_share, &verb_sync)},
    {"Real machines", VERBS(&verb_bridge_config)},

    {"Tokens", VERBS(&verb_servers, &verb_login, &verb_logout, &verb_token_list, &verb_token_add,
                     &verb_token_renew, &verb_token_expire, &verb_token_revoke)},
    {"Upkeep", VERBS(&verb_backup, &verb_verify, &verb_prune, &verb_purge)},
    {NULL, VERBS(&verb_complete)},
    {0},
};

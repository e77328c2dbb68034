/*
 * The private folder of one running share, in $XDG_RUNTIME_DIR or /tmp:
 *
 *     hubring-share-XXXXXX/   locked by its hubring
 *         smb.conf, users, log.smbd, and Samba's databases and sockets
 *         machines/PID        a link whose text names the machine that this smbd process serves
 *         library/            the mount
 *
 * Its path is short enough for sockets, and needs no quoting in smb.conf or in a shell.
 */
#ifndef HUBRING_RUN_FOLDER_H
#define HUBRING_RUN_FOLDER_H

#include "print.h"

#define RUN_CONFIG "smb.conf"
#define RUN_LOG "log.smbd"
#define RUN_MACHINES "machines"
#define RUN_MOUNT "library"

struct run_folder {
    struct phrase path;
    int lock;
};

/* It first removes those of this user's shares that were killed. It says why if it gives false. */
bool run_folder_create(struct run_folder *folder);
void run_folder_remove(struct run_folder *folder);
struct phrase run_path(const struct run_folder *folder, const char *name);

#endif

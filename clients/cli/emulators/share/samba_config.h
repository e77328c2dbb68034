/* The smb.conf of a share. Nothing of the system's own Samba is read or changed. */
#ifndef HUBRING_SAMBA_CONFIG_H
#define HUBRING_SAMBA_CONFIG_H

#include "options.h"
#include "run_folder.h"

/* `account` is this process's user, whom all clients act as. It says why if it gives false. */
bool samba_config_write(const struct run_folder *folder, const struct share_options *options,
                        const char *account);
/* "DESKTOP-7 at 192.168.1.20 (share)", for the process of smbd that serves that machine. */
struct phrase samba_machine_of(const struct run_folder *folder, pid_t process);

#endif

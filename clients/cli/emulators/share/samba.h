/* Samba's processes. A function that gives false has said why. */
#ifndef HUBRING_SAMBA_H
#define HUBRING_SAMBA_H

#include "options.h"
#include "run_folder.h"

struct samba {
    const struct run_folder *folder; /* which has its configuration */
    pid_t group;                     /* smbd's, and that of all its processes; or 0 */
    int input; /* smbd ends when this is closed, so also if hubring is killed */
};

bool samba_is_installed(void);
bool samba_set_password(const struct run_folder *folder, const char *account, const char *password);
/* Returns once it listens. Call samba_stop either way. */
bool samba_start(struct samba *samba, const struct run_folder *folder,
                 const struct endpoint *endpoint);
bool samba_is_running(const struct samba *samba);
/* Returns once all of its processes are gone. */
void samba_stop(struct samba *samba);

#endif

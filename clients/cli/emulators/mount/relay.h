/*
 * A file server that passes a mount on to other machines. Such a mount differs from a local one:
 *
 *   - A writer is a machine, not a process, in the history and in last_seen.h.
 *   - Names are escaped so that Windows takes them.
 *   - The kernel may keep folders, listings and missing names for a moment, since a file server
 *     looks at each many times. It never keeps a file's content.
 *   - A new file is imported once it has stayed closed for a moment: file managers close theirs
 *     before they are complete, and remove them after a failure.
 *   - A disk that is removed, or renamed as a backup, is hidden for a while. SMB programs save by
 *     making room for a new file, and what then takes the name becomes the disk's next revision.
 */
#ifndef HUBRING_MOUNT_RELAY_H
#define HUBRING_MOUNT_RELAY_H

#include "print.h"

struct relay {
    /* Once the library is mounted. Nothing answers there until it returns. It says why not. */
    bool (*start)(struct relay *relay);
    /* After a child has ended. It says why not. */
    bool (*is_running)(struct relay *relay);
    /* Once the library is unmounted, also if it did not start. */
    void (*stop)(struct relay *relay);
    /* The machine that one of its processes serves, as the history is to name it. */
    struct phrase (*machine_of)(const struct relay *relay, pid_t process);
};

#endif

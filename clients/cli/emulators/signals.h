/* The signals that ask run or mount to stop, taken in the loop so that changes are sent first. */
#ifndef HUBRING_SIGNALS_H
#define HUBRING_SIGNALS_H

#include <stdbool.h>
#include <sys/types.h>

/* Blocks them and SIGCHLD. Gives a descriptor to poll and to close, or -1 after saying why not. */
int signals_catch(void);
/* Takes those that have come, and passes them to `child` if that is not 0. True if one says stop.
 */
bool signals_take(int signals, pid_t child);
/* How long to wait for the server: less after a signal to stop, and least while one is pending. */
int server_timeout_ms(void);

#endif

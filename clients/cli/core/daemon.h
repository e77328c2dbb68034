/* Running hubringd: the one that was built or installed with this command, or else that on the
 * PATH. */
#ifndef HUBRING_DAEMON_H
#define HUBRING_DAEMON_H

#include "json.h"

#define DAEMON "hubringd"

/* For a child process, which it never returns to. `words` start with DAEMON, and end with NULL. */
void daemon_exec(const char *const *words);
/*
 * Runs it to its end, and gives the JSON that it printed. NULL, having said why, if it printed
 * none. `status` gets an exit status either way.
 */
json_t *daemon_ask(const char *const *words, int *status);

#endif

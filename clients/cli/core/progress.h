/* A progress bar on standard error, if that is a terminal. */
#ifndef HUBRING_PROGRESS_H
#define HUBRING_PROGRESS_H

/* `done` is from 0 to 1. */
void progress_show(double done, const char *label);
/* Call it before printing anything else. */
void progress_clear(void);

#endif

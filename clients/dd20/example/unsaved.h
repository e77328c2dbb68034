/* The last resort for writes that the server has not taken: files in the current folder. */
#ifndef LASER310_UNSAVED_H
#define LASER310_UNSAVED_H

#include "machine.h"

/* Call it between frames. */
void keep_stranded(struct machine *machine);
/* Call it last. True if the server has every write. */
bool keep_unsaved(struct machine *machine);

#endif

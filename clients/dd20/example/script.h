/* The machine under a script. */
#ifndef LASER310_SCRIPT_H
#define LASER310_SCRIPT_H

#include "machine.h"

/* Runs the machine to its end. False after a failure. */
bool run_script(struct machine *machine);

#endif

/* The machine on a terminal. */
#ifndef LASER310_TERMINAL_H
#define LASER310_TERMINAL_H

#include "machine.h"

/* Runs the machine to its end. False after a failure. */
bool run_in_terminal(struct machine *machine);

#endif

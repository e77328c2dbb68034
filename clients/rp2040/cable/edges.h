/*
 * The write-data line. A PIO machine signals each edge, and DMA copies the microsecond timer into a
 * ring, which holds the last 33 ms or more. The processor has no part in it.
 */
#ifndef HUBRING_EDGES_H
#define HUBRING_EDGES_H

#include <stdbool.h>
#include <stdint.h>

void edges_start(void);
/* Stands for the present moment in the stream of edges. Interrupt handlers may call it. */
unsigned edges_mark(void);
/* Takes the next edge before `mark`, and gives the nanoseconds since the one before it. */
bool edges_next(unsigned mark, uint32_t *interval);

#endif

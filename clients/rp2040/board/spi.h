/* SPI0 as a master in mode 0. The caller selects the chip. */
#ifndef HUBRING_SPI_H
#define HUBRING_SPI_H

#include "bytes.h"

void spi_start(void);
/* Both return when the last bit has gone. */
void spi_write(struct hr_span bytes);
void spi_read(uint8_t *bytes, size_t size);

#endif

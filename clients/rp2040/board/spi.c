#include "spi.h"

#include "pins.h"

enum {
    PRESCALE = 6, /* 20.8 MHz, of the 33 that the W5500 guarantees */
};

void spi_start(void)
{
    SPI_SSPCPSR = PRESCALE;
    SPI_SSPCR0 = SPI_SSPCR0_DSS(8 - 1);
    SPI_SSPCR1 = SPI_SSPCR1_SSE;
    pin_connect(PIN_MISO, GPIO_FUNC_SPI);
    pin_connect(PIN_SCK, GPIO_FUNC_SPI);
    pin_connect(PIN_MOSI, GPIO_FUNC_SPI);
}

static uint8_t exchange(uint8_t byte)
{
    SPI_SSPDR = byte;
    while ((SPI_SSPSR & (SPI_SSPSR_RNE | SPI_SSPSR_BSY)) != SPI_SSPSR_RNE)
        continue;
    return (uint8_t)SPI_SSPDR;
}

void spi_write(struct hr_span bytes)
{
    for (size_t i = 0; i < bytes.size; i++)
        exchange(bytes.data[i]);
}

void spi_read(uint8_t *bytes, size_t size)
{
    for (size_t i = 0; i < size; i++)
        bytes[i] = exchange(0);
}

/*
 * The boot ROM checks the first page of flash, and runs it at 20041F00. This maps the flash with
 * command 03h, which every chip has. That is slow, so it copies the whole program to RAM.
 */
#define XIP_SSI_BASE 0x18000000
#define SSI_CTRLR0 0x00
#define SSI_CTRLR1 0x04
#define SSI_SSIENR 0x08
#define SSI_BAUDR 0x14
#define SSI_SPI_CTRLR0 0xF4
#define M0PLUS_VTOR 0xE000ED08

#define CLOCK_DIVIDER 4
#define FRAMES (31 << 16 | 3 << 8)           /* DFS_32: 32 bits; TMOD: EEPROM read */
#define COMMAND (0x03 << 24 | 2 << 8 | 6 << 2) /* XIP_CMD; INST_L: 8 bits; ADDR_L: 24 bits */

    .syntax unified
    .section .boot2, "ax"
    .global boot2
    .thumb_func
boot2:
    ldr r3, =XIP_SSI_BASE
    movs r0, #0
    str r0, [r3, #SSI_SSIENR]
    str r0, [r3, #SSI_CTRLR1]
    movs r0, #CLOCK_DIVIDER
    str r0, [r3, #SSI_BAUDR]
    ldr r0, =FRAMES
    str r0, [r3, #SSI_CTRLR0]
    ldr r0, =COMMAND
    movs r1, #SSI_SPI_CTRLR0
    str r0, [r3, r1]
    movs r0, #1
    str r0, [r3, #SSI_SSIENR]

    ldr r0, =program_in_flash
    ldr r1, =program_start
    ldr r2, =program_end
copy:
    ldmia r0!, {r3}
    stmia r1!, {r3}
    cmp r1, r2
    blo copy

    ldr r0, =program_start
    ldr r1, =M0PLUS_VTOR
    str r0, [r1]
    ldmia r0!, {r1, r2}
    msr msp, r1
    bx r2

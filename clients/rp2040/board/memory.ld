/*
 * Flash holds a page for boot2, a page of settings and then the program, which boot2 copies to RAM.
 * The stack comes first in RAM, so that it faults if it overflows, and spoils no disk.
 */
MEMORY
{
    FLASH (r) : ORIGIN = 0x10000000, LENGTH = 2M
    RAM (rwx) : ORIGIN = 0x20000000, LENGTH = 264K
}

ENTRY(boot2)

SECTIONS
{
    .boot2 : {
        KEEP(*(.boot2))
        ASSERT(. <= ORIGIN(FLASH) + 252, "boot2 leaves no room for its checksum");
        . = 256;
        settings_page = .;
        . = 512;
    } > FLASH

    .stack (NOLOAD) : {
        . = 8K;
        stack_top = .;
    } > RAM

    /* DMA wraps around a ring only if that is aligned to its size. */
    .ring (NOLOAD) : { *(.bss.edge_ring) } > RAM

    .program : ALIGN(256) {
        program_start = .;
        KEEP(*(.vectors))
        *(.text* .rodata* .data*)
        . = ALIGN(4);
        program_end = .;
    } > RAM AT > FLASH
    program_in_flash = LOADADDR(.program);

    .bss (NOLOAD) : ALIGN(8) {
        bss_start = .;
        *(.bss* COMMON)
        bss_end = .;
    } > RAM

    /* For usage.cmake. */
    flash_used = program_in_flash + SIZEOF(.program) - ORIGIN(FLASH);
    flash_size = LENGTH(FLASH);
    ram_used = ABSOLUTE(bss_end) - ORIGIN(RAM);
    ram_size = LENGTH(RAM);

    /DISCARD/ : { *(.ARM.exidx*) }

    ASSERT(program_end <= 0x20041F00, "the program would be copied over boot2")
}

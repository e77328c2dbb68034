; A ROM that knows only the DI40's ports. It reads each sector in `jobs` from drive 1, and writes
; it with every bit inverted to another place on drive 2. It ends by showing DONE, or why not.

LATCH           equ 10h
DATA            equ 11h
CLOCK           equ 12h
PROTECT         equ 13h
DRIVE_1         equ 10h
WRITE_DATA      equ 20h
READING         equ 40h
DRIVE_2         equ 80h

SCREEN          equ 7000h
field           equ 8000h               ; a data field: gap, mark, data and sum
data_bytes      equ field + 10
FIELD_SIZE      equ 140
latched         equ 8100h               ; what LATCH holds
heads           equ 8101h               ; the half-track of each drive

                org 0
                di
                ld sp, 0
                ld hl, SCREEN
                ld de, SCREEN + 1
                ld bc, 511
                ld (hl), ' '
                ldir
                ld hl, field_start
                ld de, field
                ld bc, 10
                ldir
                ld hl, 0
                ld (heads), hl
                ld ix, jobs

next_job:       ld a, (ix + 0)
                inc a
                ld hl, done
                jr z, finish

                ld a, DRIVE_1
                ld hl, heads
                ld d, (ix + 0)
                ld e, (ix + 1)
                call seek
                call find_id
                call read_field
                call sum_data
                ld de, (data_bytes + 128)
                or a
                sbc hl, de
                ld hl, bad_sum
                jr nz, finish

                call invert
                call sum_data
                ld (data_bytes + 128), hl
                ld a, DRIVE_2
                ld hl, heads + 1
                ld d, (ix + 2)
                ld e, (ix + 3)
                call seek
                in a, (PROTECT)
                rla
                ld hl, protected
                jr c, finish
                call find_id
                call write_field

                ld de, 4
                add ix, de
                jr next_job

; Shows the text at HL.
finish:         ld a, READING
                out (LATCH), a
                ld de, SCREEN
show:           ld a, (hl)
                or a
stay:           jr z, stay
                and 3Fh
                ld (de), a
                inc hl
                inc de
                jr show

; Selects the drive in A, whose half-track is at HL, and steps to track D. Keeps DE.
seek:           or READING
                ld c, a
step:           ld a, (hl)
                and 3
                ld b, a
                inc b
                xor a
                scf
to_phase:       rla
                djnz to_phase
                or c
                out (LATCH), a
                ld (latched), a
                ld a, d
                add a, a
                cp (hl)
                ret z
                inc (hl)
                jr nc, step
                dec (hl)
                dec (hl)
                jr step

; Waits for a clock pulse, lets the time of a data pulse pass, and gives the last eight bits in A.
READ_BIT        macro
                local wait
wait:           in a, (CLOCK)
                rla
                jr nc, wait
                push af
                pop af
                in a, (DATA)
                endm

READ_BYTE       macro
                local more
                ld b, 8
more:           READ_BIT
                djnz more
                endm

EXPECT          macro value, otherwise
                READ_BYTE
                cp value
                jp nz, otherwise
                endm

; Returns just after the ID of track D, sector E.
find_id:        ld a, d
                add a, e
                ld c, a
                in a, (DATA)
id_mark:        READ_BIT
                cp 0FEh
                jr nz, id_mark
                EXPECT 0E7h, id_mark
                EXPECT 018h, id_mark
                EXPECT 0C3h, id_mark
                EXPECT d, id_mark
                EXPECT e, id_mark
                EXPECT c, id_mark
                ret

read_field:     ld hl, data_bytes
                ld c, 130
data_mark:      READ_BIT
                cp 0C3h
                jr nz, data_mark
                EXPECT 018h, data_mark
                EXPECT 0E7h, data_mark
                EXPECT 0FEh, data_mark
next_byte:      READ_BYTE
                ld (hl), a
                inc hl
                dec c
                jp nz, next_byte
                ret

; Each cell starts with an edge, and a 1 has a second edge 34 T-states later.
write_field:    ld a, (latched)
                and ~READING & 0FFh
                out (LATCH), a
                ld hl, field
                ld c, FIELD_SIZE
write_byte:     ld d, (hl)
                ld b, 8
write_bit:      rl d
                ld e, 0
                jr nc, write_cell
                ld e, WRITE_DATA
write_cell:     xor WRITE_DATA
                out (LATCH), a
                xor e
                jp $ + 3
                ld e, 0
                out (LATCH), a
                push af
                pop af
                djnz write_bit
                inc hl
                dec c
                jr nz, write_byte
                or READING
                out (LATCH), a
                ret

; Gives the sum in HL.
sum_data:       ld hl, 0
                ld iy, data_bytes
                ld d, h
                ld b, 128
add_byte:       ld e, (iy + 0)
                add hl, de
                inc iy
                djnz add_byte
                ret

invert:         ld hl, data_bytes
                ld b, 128
invert_byte:    ld a, (hl)
                cpl
                ld (hl), a
                inc hl
                djnz invert_byte
                ret

field_start:    db 80h, 80h, 80h, 80h, 80h, 0, 0C3h, 18h, 0E7h, 0FEh
done:           db "DONE", 0
bad_sum:        db "BAD SUM", 0
protected:      db "PROTECTED", 0

; From track and sector, to track and sector.
jobs:           db 0, 0, 39, 15
                db 39, 15, 1, 0
                db 17, 6, 17, 11
                db 1, 9, 2, 3
                db 0FFh

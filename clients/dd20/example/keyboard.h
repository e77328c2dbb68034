/* The Laser's key matrix, and a typist who presses its keys slowly enough for the ROM. */
#ifndef LASER310_KEYBOARD_H
#define LASER310_KEYBOARD_H

#include <stdbool.h>
#include <stdint.h>

/* Keys other than printable ASCII and '\n'. */
enum {
    KEY_BREAK = 0x80,
    KEY_LEFT,
    KEY_RIGHT,
    KEY_UP,
    KEY_DOWN,
    KEY_RUBOUT,
    KEY_INSERT,
};

enum {
    TYPE_AHEAD = 4096
};

struct keyboard {
    uint64_t chords[TYPE_AHEAD]; /* a ring; a chord has a byte for each row of the matrix */
    unsigned first, count;
    unsigned frames; /* spent on the first chord */
    unsigned rest;   /* frames until the next may begin */
    uint64_t down;
};

/* False if the Laser has no such key, or too many wait. BREAK drops those that wait. */
bool keyboard_type(struct keyboard *keyboard, int key);
/* While the machine is `busy`, and for a moment after that or RETURN, only BREAK is pressed. */
void keyboard_next_frame(struct keyboard *keyboard, bool busy);
/* Bits 0 to 5, low for a key that is down in a row whose address line is low. */
uint8_t keyboard_read(const struct keyboard *keyboard, unsigned address);

#endif

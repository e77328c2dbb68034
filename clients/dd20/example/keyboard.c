#include "keyboard.h"

#include <ctype.h>
#include <string.h>

enum {
    ROWS = 8,
    COLUMNS = 6,
    ALL_UP = (1 << COLUMNS) - 1,
    FRAMES_DOWN = 4,
    FRAMES_UP = 5,
    FRAMES_OF_REST = 20, /* the ROM misses keys until it has printed its prompt */
};

/* Each row from bit 0 up. `c` is CTRL, `s` is SHIFT, and `x` is no key. */
static const char matrix[] = "TWxEQR"
                             "GScDAF"
                             "BXsCZV"
                             "52x314"
                             "N.x, M"
                             "69-807"
                             "YO\nIPU"
                             "HL:K;J";
static const char shifted[] = "!\"#$%&'()@=+*<>/?[]^\\";
static const char keys_to_shift[] = "1234567890-;:,.KLOPNM";
static const char keys_to_control[] = "-M,. ;L"; /* from KEY_BREAK on */

static uint64_t bit_of(int key)
{
    const char *found = strchr(matrix, key);
    if (!found)
        return 0;
    long index = found - matrix;
    return UINT64_C(1) << (index / COLUMNS * 8 + index % COLUMNS);
}

static uint64_t chord_of(int key)
{
    if (key >= KEY_BREAK && key <= KEY_INSERT)
        return bit_of('c') | bit_of(keys_to_control[key - KEY_BREAK]);
    if (key <= 0 || !isascii(key))
        return 0;
    const char *found = strchr(shifted, key);
    return found ? bit_of('s') | bit_of(keys_to_shift[found - shifted]) : bit_of(toupper(key));
}

bool keyboard_type(struct keyboard *keyboard, int key)
{
    uint64_t chord = chord_of(key);
    if (key == KEY_BREAK)
        keyboard->count = keyboard->frames = 0;
    if (!chord || keyboard->count == TYPE_AHEAD)
        return false;
    keyboard->chords[(keyboard->first + keyboard->count++) % TYPE_AHEAD] = chord;
    return true;
}

void keyboard_next_frame(struct keyboard *keyboard, bool busy)
{
    uint64_t chord = keyboard->chords[keyboard->first];
    keyboard->down = 0;
    if (busy)
        keyboard->rest = FRAMES_OF_REST;
    else if (keyboard->rest > 0)
        keyboard->rest--;
    bool must_wait = keyboard->rest > 0 && keyboard->frames == 0 && chord != chord_of(KEY_BREAK);
    if (keyboard->count == 0 || must_wait)
        return;
    if (keyboard->frames < FRAMES_DOWN)
        keyboard->down = chord;
    if (++keyboard->frames < FRAMES_DOWN + FRAMES_UP)
        return;
    keyboard->rest = chord == chord_of('\n') ? FRAMES_OF_REST : 0;
    keyboard->frames = 0;
    keyboard->first = (keyboard->first + 1) % TYPE_AHEAD;
    keyboard->count--;
}

uint8_t keyboard_read(const struct keyboard *keyboard, unsigned address)
{
    uint64_t down = 0;
    for (unsigned row = 0; row < ROWS; row++) {
        if (!(address >> row & 1))
            down |= keyboard->down >> row * 8;
    }
    return ~down & ALL_UP;
}

#include "charsets.h"

#include <ctype.h>
#include <string.h>

enum {
    BLANK_BLOCK = 0x2800, /* Unicode has no empty block but the braille one */
    LEFT_HALF = 0x258C,
    RIGHT_HALF = 0x2590,
    FULL_BLOCK = 0x2588,
    FIRST_SEXTANT = 0x1FB00,
    UP_ARROW = 0x2191,
    LEFT_ARROW = 0x2190,
};

/* clang-format off */

/* Bit 0 is the bottom right cell, and bit 3 the top left. The screen has arrows for ^ and _. */
const struct glyph laser_charset[] = {
    {0x80, BLANK_BLOCK}, {0x81, 0x2597},     {0x82, 0x2596},    {0x83, 0x2584},
    {0x84, 0x259D},      {0x85, RIGHT_HALF}, {0x86, 0x259E},    {0x87, 0x259F},
    {0x88, 0x2598},      {0x89, 0x259A},     {0x8A, LEFT_HALF}, {0x8B, 0x2599},
    {0x8C, 0x2580},      {0x8D, 0x259C},     {0x8E, 0x259B},    {0x8F, FULL_BLOCK},
    {'^', '^'},          {'^', UP_ARROW},    {'_', '_'},        {'_', LEFT_ARROW},
    {0},
};

/*
 * Bit 0 is the top left cell, and bit 5 the bottom right. Unicode's sextants are in that order, but
 * leave out the four that it had already.
 */
#define SEXTANT(n)                                                                        \
    {0x80 + (n), (n) == 0 ? BLANK_BLOCK : (n) == 21 ? LEFT_HALF : (n) == 42 ? RIGHT_HALF  \
               : (n) == 63 ? FULL_BLOCK : FIRST_SEXTANT - 1 + (n) - ((n) > 21) - ((n) > 42)}
#define SEXTANTS_4(n) SEXTANT(n), SEXTANT((n) + 1), SEXTANT((n) + 2), SEXTANT((n) + 3)
#define SEXTANTS_16(n) SEXTANTS_4(n), SEXTANTS_4((n) + 4), SEXTANTS_4((n) + 8), SEXTANTS_4((n) + 12)
#define SEXTANTS SEXTANTS_16(0), SEXTANTS_16(16), SEXTANTS_16(32), SEXTANTS_16(48)

const struct glyph trs80_charset[] = {SEXTANTS, {0}};

const struct glyph german_charset[] = {
    {'[', 0xC4}, {'\\', 0xD6}, {']', 0xDC}, {'{', 0xE4}, {'|', 0xF6}, {'}', 0xFC}, {'~', 0xDF},
    {'[', UP_ARROW}, SEXTANTS, {0},
};

/* clang-format on */

const char *charset_name(const struct glyph *charset)
{
    if (charset == laser_charset)
        return "laser";
    return charset == trs80_charset ? "genie" : charset == german_charset ? "german" : "ascii";
}

static bool is_one_of(uint8_t byte, const char *set)
{
    return byte && strchr(set, byte);
}

/* Brackets come in pairs, and umlauts within words. */
const struct glyph *genie_charset_of(struct hr_span text)
{
    size_t in_words = 0, elsewhere = 0;
    for (size_t i = 0; i < text.size; i++) {
        uint8_t byte = hr_u8_at(text, i);
        bool before_letter = islower(hr_u8_at(text, i + 1)) || hr_u8_at(text, i + 1) == '~';
        bool after_letter = i && isalpha(hr_u8_at(text, i - 1));
        if (!before_letter && !(byte == '~' && after_letter))
            elsewhere += is_one_of(byte, "[]{|}~");
        else
            in_words += is_one_of(byte, "{|}~");
    }
    return in_words > 2 * elsewhere ? german_charset : trs80_charset;
}

/* The characters of a line's text. */
#include "program.h"

enum {
    IN_WORD = 2 * VERBATIM, /* only is_in_word sees it */
};

size_t char_count(struct hr_span text)
{
    return text.size / 2;
}

unsigned char_at(struct hr_span text, size_t at)
{
    return at < char_count(text) ? hr_u16_at(text, 2 * at) % IN_WORD : 0;
}

bool is_in_word(struct hr_span text, size_t at)
{
    return hr_u16_at(text, 2 * at) & IN_WORD;
}

void put_char(struct hr_writer *text, unsigned character)
{
    hr_put_u16(text, (uint16_t)character);
}

void drop_last_char(struct hr_writer *text)
{
    text->size -= 2;
}

void put_word(struct hr_writer *text, const char *word)
{
    while (*word)
        put_char(text, IN_WORD + (uint8_t)*word++);
}

bool is_digit(unsigned character)
{
    return character >= '0' && character <= '9';
}

unsigned to_capital(unsigned character)
{
    return character >= 'a' && character <= 'z' ? character - ('a' - 'A') : character;
}

bool is_letter(unsigned character)
{
    return to_capital(character) >= 'A' && to_capital(character) <= 'Z';
}

bool is_blank(unsigned character)
{
    return character == ' ' || character == '\t';
}

size_t skip_blanks(struct hr_span text, size_t at)
{
    while (is_blank(char_at(text, at)))
        at++;
    return at;
}

enum status refuse_graphic(struct error *error)
{
    return FAIL(error, STATUS_BAD_REQUEST,
                "has a graphic character outside a string, remark or DATA");
}

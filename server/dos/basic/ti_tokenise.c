/* Refuses what Extended BASIC refuses as a line is entered. Other faults show when it runs. */
#include <string.h>

#include "ti.h"

enum {
    NAME_LENGTH = 15,
};

enum expected {
    EXPECT_ANY,
    EXPECT_LINE_NUMBER, /* digits here are one */
    EXPECT_TO_OR_SUB,
    EXPECT_SUBPROGRAM,
};

struct tokeniser {
    const struct dialect *dialect;
    struct hr_span text;
    size_t at;
    struct hr_writer *tokens;
    enum expected expected;
    struct error *error;
};

static unsigned peek(const struct tokeniser *in, size_t ahead)
{
    return char_at(in->text, in->at + ahead);
}

static bool at_end(const struct tokeniser *in)
{
    return in->at >= char_count(in->text);
}

static bool starts_name(unsigned character)
{
    return is_letter(character) || (character >= '@' && character <= '_' && character != '^');
}

static bool continues_name(unsigned character)
{
    return starts_name(character) || is_digit(character);
}

/* Gives where its text starts, for end_string. A line has no room for more than the length holds.
 */
static size_t begin_string(struct tokeniser *in, uint8_t token)
{
    hr_put_u8(in->tokens, token);
    hr_put_u8(in->tokens, 0);
    return in->tokens->size;
}

static void end_string(struct tokeniser *in, size_t start)
{
    in->tokens->data[start - 1] = (uint8_t)(in->tokens->size - start);
}

/* Stores the text up to `end`. */
static void copy(struct tokeniser *in, size_t end, bool capitals)
{
    for (; in->at < end; in->at++)
        hr_put_u8(in->tokens, (uint8_t)(capitals ? to_capital(peek(in, 0)) : peek(in, 0)));
}

static void take_unquoted(struct tokeniser *in, size_t end, bool capitals)
{
    size_t start = begin_string(in, TI_UNQUOTED);
    copy(in, end, capitals);
    end_string(in, start);
}

static enum status take_quoted(struct tokeniser *in)
{
    size_t start = begin_string(in, TI_QUOTED);
    for (in->at++; peek(in, 0) != '"' || peek(in, 1) == '"'; copy(in, in->at + 1, false)) {
        if (at_end(in))
            return FAIL(in->error, STATUS_BAD_REQUEST, "has a string with no closing quote");
        in->at += peek(in, 0) == '"';
    }
    in->at++;
    end_string(in, start);
    return STATUS_OK;
}

/* An item of DATA, which ends at a comma, or the picture of IMAGE. */
static enum status take_item(struct tokeniser *in, bool comma_ends)
{
    in->at = skip_blanks(in->text, in->at);
    bool quoted = peek(in, 0) == '"';
    enum status status = quoted ? take_quoted(in) : STATUS_OK;
    size_t end = in->at, next = in->at;
    for (; next < char_count(in->text) && !(comma_ends && char_at(in->text, next) == ','); next++)
        if (!is_blank(char_at(in->text, next)))
            end = next + 1;
    if (status == STATUS_OK && quoted && end > in->at)
        return FAIL(in->error, STATUS_BAD_REQUEST, "has text right after a quoted item");
    if (end > in->at)
        take_unquoted(in, end, false);
    in->at = next;
    return status;
}

static enum status take_data(struct tokeniser *in)
{
    enum status status = take_item(in, true);
    while (status == STATUS_OK && !at_end(in)) {
        in->at++;
        hr_put_u8(in->tokens, TI_COMMA);
        status = take_item(in, true);
    }
    return status;
}

static enum expected expected_after(uint8_t token, enum expected before)
{
    static const uint8_t before_lines[] = {TI_GOTO,  TI_GOSUB,   TI_THEN,  TI_ELSE,
                                           TI_RUN,   TI_RESTORE, TI_ERROR, TI_RETURN,
                                           TI_BREAK, TI_UNBREAK, TI_USING};
    if (memchr(before_lines, token, sizeof before_lines) ||
        (before == EXPECT_TO_OR_SUB && (token == TI_TO || token == TI_SUB)) ||
        (before == EXPECT_LINE_NUMBER && token == TI_COMMA))
        return EXPECT_LINE_NUMBER;
    if (token == TI_CALL || token == TI_SUB)
        return EXPECT_SUBPROGRAM;
    return token == TI_GO ? EXPECT_TO_OR_SUB : EXPECT_ANY;
}

static enum status take_token(struct tokeniser *in, uint8_t token, enum expected expected)
{
    in->at += strlen(ti_keyword(token));
    hr_put_u8(in->tokens, token);
    in->expected = expected_after(token, expected);
    if (token == TI_REM || token == TI_TAIL_REMARK)
        copy(in, char_count(in->text), false);
    if (token == TI_DATA)
        return take_data(in);
    return token == TI_IMAGE ? take_item(in, false) : STATUS_OK;
}

static enum status take_line_number(struct tokeniser *in)
{
    unsigned number = 0;
    for (; is_digit(peek(in, 0)) && number <= TI_LAST_NUMBER; in->at++)
        number = 10 * number + peek(in, 0) - '0';
    if (number == 0 || number > TI_LAST_NUMBER)
        return FAIL(in->error, STATUS_BAD_REQUEST, "refers to a line outside 1 to %d",
                    TI_LAST_NUMBER);
    hr_put_u8(in->tokens, TI_LINE_NUMBER);
    hr_put_u16be(in->tokens, (uint16_t)number);
    in->expected = EXPECT_LINE_NUMBER;
    return STATUS_OK;
}

static void take_number(struct tokeniser *in)
{
    size_t size = 0;
    while (is_digit(peek(in, size)) || peek(in, size) == '.')
        size++;
    size_t digits = size + 1 + (peek(in, size + 1) == '+' || peek(in, size + 1) == '-');
    if (peek(in, size) == 'E' || (peek(in, size) == 'e' && is_digit(peek(in, digits))))
        for (size = digits; is_digit(peek(in, size));)
            size++;
    take_unquoted(in, in->at + size, true);
}

static bool is_command(const struct dialect *dialect, const char *word)
{
    static const char *const commands[] = {"BYE",    "CON", "CONTINUE", "LIST",       "NEW", "NUM",
                                           "NUMBER", "OLD", "RES",      "RESEQUENCE", "SAVE"};
    for (size_t i = 0; i < HR_COUNT(commands); i++)
        if (strcmp(word, commands[i]) == 0)
            return true;
    return dialect == &ti_console_basic && strcmp(word, "RUN") == 0;
}

/* Gives the size of the name or keyword at `at`. `word` gets what fits of it, in capitals. */
static size_t word_at(struct hr_span text, size_t at, char word[NAME_LENGTH + 1])
{
    size_t size = 0;
    while (continues_name(char_at(text, at + size)))
        size++;
    size += char_at(text, at + size) == '$';
    memset(word, 0, NAME_LENGTH + 1);
    for (size_t i = 0; i < size && i < NAME_LENGTH; i++)
        word[i] = (char)to_capital(char_at(text, at + i));
    return size;
}

static bool is_name_next(const struct tokeniser *in)
{
    char word[NAME_LENGTH + 1];
    size_t at = skip_blanks(in->text, in->at);
    return starts_name(char_at(in->text, at)) && word_at(in->text, at, word) &&
           !ti_token_of(in->dialect, word);
}

static enum status take_word(struct tokeniser *in, enum expected expected)
{
    char word[NAME_LENGTH + 1];
    size_t size = word_at(in->text, in->at, word);
    if (size > NAME_LENGTH)
        return FAIL(in->error, STATUS_BAD_REQUEST, "has a name of more than %d characters: %s...",
                    NAME_LENGTH, word);
    if (expected == EXPECT_SUBPROGRAM) {
        take_unquoted(in, in->at + size, true);
        return STATUS_OK;
    }
    uint8_t token = ti_token_of(in->dialect, word);
    if (token)
        return take_token(in, token, expected);
    if (is_command(in->dialect, word))
        return FAIL(in->error, STATUS_BAD_REQUEST, "has %s, which is a command and no name", word);
    copy(in, in->at + size, true);
    /* Blanks are not stored, so the two would become one. */
    if (is_name_next(in))
        return FAIL(in->error, STATUS_BAD_REQUEST,
                    "has %s and then another name: is a keyword misspelt?", word);
    return STATUS_OK;
}

static enum status take_sign(struct tokeniser *in, enum expected expected)
{
    unsigned each = peek(in, 0);
    if (each >= FIRST_TOKEN)
        return refuse_graphic(in->error);
    uint8_t token = each == ':' && peek(in, 1) == ':' ? ti_token_of(in->dialect, "::") : 0;
    if (!token)
        token = ti_token_of(in->dialect, (char[]){(char)each, '\0'});
    if (token)
        return take_token(in, token, expected);
    if (each <= ' ' || each > '~')
        return FAIL(in->error, STATUS_BAD_REQUEST, "has the control code %02Xh outside a string",
                    each);
    return FAIL(in->error, STATUS_BAD_REQUEST, "has a %c, which means nothing outside a string",
                (char)each);
}

static enum status take_element(struct tokeniser *in)
{
    unsigned each = peek(in, 0);
    enum expected expected = in->expected;
    in->expected = EXPECT_ANY;
    if (each & VERBATIM)
        copy(in, in->at + 1, false);
    else if (is_digit(each) && expected == EXPECT_LINE_NUMBER)
        return take_line_number(in);
    else if (is_digit(each) || each == '.')
        take_number(in);
    else if (each == '"')
        return take_quoted(in);
    else
        return starts_name(each) ? take_word(in, expected) : take_sign(in, expected);
    return STATUS_OK;
}

enum status ti_tokenise_line(const struct dialect *dialect, struct hr_span text,
                             struct hr_writer *tokens, struct error *error)
{
    struct tokeniser in = {.dialect = dialect, .text = text, .tokens = tokens, .error = error};
    enum status status = STATUS_OK;
    while (status == STATUS_OK && (in.at = skip_blanks(text, in.at)) < char_count(text))
        status = take_element(&in);
    return status;
}

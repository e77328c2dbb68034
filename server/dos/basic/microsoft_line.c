/*
 * The tokeniser does as the ROM's: at each character it takes the first keyword of the table that
 * fits, within names too.
 *
 * The Laser's hidden keywords are taken only where its own BASIC would stop with a syntax error: at
 * the start of a statement that assigns nothing. A program that has one is for an Extended BASIC,
 * and gets the hidden functions too.
 */
#include "alloc.h"
#include "charsets.h"
#include "microsoft.h"

enum {
    LAST_NUMBER = 65529,
    LINE_SIZE = 255,
};

static const struct dialect genie, laser, laser_extended;

/* Where in a line a byte is. */
struct context {
    bool quoted, remark, data;
};

static bool is_code(const struct context *context)
{
    return !context->quoted && !context->remark && !context->data;
}

static void pass_token(struct context *context, uint8_t token)
{
    context->remark = token == MICROSOFT_REM || token == MICROSOFT_APOSTROPHE;
    context->data = token == MICROSOFT_DATA;
}

static void pass_character(struct context *context, unsigned character)
{
    context->quoted ^= character == '"';
    context->data &= context->quoted || character != ':';
}

/* How many bytes at `at` are there only for the interpreter. */
static size_t unlisted(struct hr_span line, const bool *verbatim, size_t at)
{
    if (hr_u8_at(line, at) != ':' || verbatim[at] || verbatim[at + 1])
        return 0;
    if (hr_u8_at(line, at + 1) == MICROSOFT_REM && hr_u8_at(line, at + 2) == MICROSOFT_APOSTROPHE)
        return verbatim[at + 2] ? 0 : 2;
    return hr_u8_at(line, at + 1) == MICROSOFT_ELSE;
}

static void list_line(const struct dialect *dialect, struct hr_span line, const bool *verbatim,
                      struct hr_writer *text)
{
    struct context context = {0};
    for (size_t at = 0; at < line.size; at++) {
        if (is_code(&context))
            at += unlisted(line, verbatim, at);
        uint8_t byte = hr_u8_at(line, at);
        const char *word = is_code(&context) ? dialect->keyword(byte) : NULL;
        if (verbatim[at]) {
            put_char(text, VERBATIM + byte);
        } else if (word) {
            put_word(text, word);
            pass_token(&context, byte);
        } else {
            put_char(text, byte);
            pass_character(&context, byte);
        }
    }
}

/* The end of `word` if the text has it at `at`, else 0. Only GOTO may have blanks in it. */
static size_t match(struct hr_span text, size_t at, const char *word, bool spaced)
{
    for (const char *letter = word; *letter; letter++, at++) {
        if (spaced && letter != word)
            at = skip_blanks(text, at);
        if (to_capital(char_at(text, at)) != (uint8_t)*letter)
            return 0;
    }
    return at;
}

static bool has_laser_keyword_at(struct hr_span text, size_t at)
{
    for (unsigned token = FIRST_TOKEN; token <= MICROSOFT_APOSTROPHE; token++)
        if (match(text, at, laser_keyword((uint8_t)token), false) &&
            laser_keyword_kind((uint8_t)token) == LASER_KEYWORD)
            return true;
    return false;
}

static bool is_assignment(struct hr_span text, size_t at)
{
    for (unsigned each; is_letter(each = char_at(text, at)) || is_digit(each) || is_blank(each);
         at++)
        if (has_laser_keyword_at(text, at))
            return false;
    at = skip_blanks(text, at + (char_at(text, at) == '$' || char_at(text, at) == '%'));
    if (char_at(text, at) == '(') {
        size_t depth = 1;
        for (at++; depth && at < char_count(text); at++)
            depth = depth + (char_at(text, at) == '(') - (char_at(text, at) == ')');
    }
    return char_at(text, skip_blanks(text, at)) == '=';
}

struct tokeniser {
    const struct dialect *dialect;
    struct hr_span text;
    size_t at;
    struct hr_writer *tokens;
    struct context context;
    unsigned last;     /* what was stored last, blanks aside */
    bool found_hidden; /* a hidden statement of the Laser */
};

static bool is_allowed(const struct tokeniser *in, uint8_t token)
{
    switch (in->dialect == &genie ? LASER_KEYWORD : laser_keyword_kind(token)) {
    case LASER_KEYWORD:
        return true;
    case LASER_HIDDEN_STATEMENT:
        /* The Laser takes a comma for THEN. */
        return (in->last == ':' || in->last == MICROSOFT_THEN || in->last == MICROSOFT_ELSE ||
                (in->last == ',' && in->dialect == &laser_extended)) &&
               !is_assignment(in->text, in->at);
    case LASER_HIDDEN_FUNCTION:
        return in->dialect == &laser_extended && !is_letter(in->last);
    default:
        return false;
    }
}

/* The token at the tokeniser's place, which it then passes, or 0. */
static uint8_t take_keyword(struct tokeniser *in)
{
    unsigned first = to_capital(char_at(in->text, in->at));
    if (first == '?' || first == '^') {
        in->at++;
        return first == '?' ? MICROSOFT_PRINT : MICROSOFT_POWER;
    }
    for (unsigned each = FIRST_TOKEN; each <= MICROSOFT_APOSTROPHE; each++) {
        uint8_t token = (uint8_t)each;
        const char *word = in->dialect->keyword(token);
        size_t end =
            (uint8_t)*word == first ? match(in->text, in->at, word, token == MICROSOFT_GOTO) : 0;
        if (end && is_allowed(in, token)) {
            in->at = end;
            return token;
        }
    }
    return 0;
}

static void store_token(struct tokeniser *in, uint8_t token)
{
    if (token == MICROSOFT_ELSE || token == MICROSOFT_APOSTROPHE)
        hr_put_u8(in->tokens, ':');
    if (token == MICROSOFT_APOSTROPHE)
        hr_put_u8(in->tokens, MICROSOFT_REM);
    hr_put_u8(in->tokens, token);
    pass_token(&in->context, token);
    in->last = token;
    in->found_hidden |= laser_keyword_kind(token) == LASER_HIDDEN_STATEMENT;
}

static enum status store_character(struct tokeniser *in, struct error *error)
{
    unsigned each = char_at(in->text, in->at++);
    if ((uint8_t)each == 0)
        return FAIL(error, STATUS_BAD_REQUEST, "has a NUL, at which the line would end");
    if (is_code(&in->context) && each >= FIRST_TOKEN && each < VERBATIM)
        return refuse_graphic(error);
    hr_put_u8(in->tokens, (uint8_t)(is_code(&in->context) ? to_capital(each) : each));
    pass_character(&in->context, each);
    if (!is_blank(each))
        in->last = each;
    return STATUS_OK;
}

static enum status run(struct tokeniser *in, struct error *error)
{
    enum status status = STATUS_OK;
    in->last = ':';
    while (status == STATUS_OK && in->at < char_count(in->text)) {
        uint8_t token = is_code(&in->context) ? take_keyword(in) : 0;
        if (token)
            store_token(in, token);
        else
            status = store_character(in, error);
    }
    return status;
}

static enum status tokenise_line(const struct dialect *dialect, struct hr_span text,
                                 struct hr_writer *tokens, struct error *error)
{
    return run(&(struct tokeniser){.dialect = dialect, .text = text, .tokens = tokens}, error);
}

static const struct dialect *recognise_laser(const struct program *program)
{
    struct hr_writer tokens = buffer_new();
    bool extended = false;
    for (size_t i = 0; i < program->count && !extended; i++) {
        struct tokeniser in = {
            .dialect = &laser, .text = hr_written(&program->lines[i].text), .tokens = &tokens};
        struct error ignored;
        tokens.size = 0;
        extended = run(&in, &ignored) == STATUS_OK && in.found_hidden;
    }
    buffer_free(&tokens);
    return extended ? &laser_extended : &laser;
}

#define MICROSOFT \
    .last_number = LAST_NUMBER, .line_size = LINE_SIZE, .list = list_line, .tokenise = tokenise_line
#define LASER                                                                           \
    MICROSOFT, .charset = laser_charset, .has_inverse = true, .keyword = laser_keyword, \
               .recognise = recognise_laser

static const struct dialect genie = {MICROSOFT, .charset = german_charset,
                                     .keyword = level2_keyword};
static const struct dialect laser = {LASER};
static const struct dialect laser_extended = {LASER};

const struct dialect *microsoft_dialect(enum microsoft_basic machine)
{
    return machine == BASIC_LASER ? &laser : &genie;
}

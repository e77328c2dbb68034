/*
 * The console's TI BASIC and Extended BASIC save the same files, but read some text differently: to
 * the first, "::" is two colons, and words such as MAX, PI and SIZE are free for variables. Nothing
 * says which a listing is in. It counts as TI BASIC if it has a line that only that can run, and
 * none that only Extended BASIC can.
 */
#include <string.h>

#include "alloc.h"
#include "ti.h"

/* clang-format off */
static const char *const keywords[FIRST_TOKEN] = {
    [TI_ELSE - FIRST_TOKEN] =
    "ELSE",     "::",       "!",        "IF",       "GO",         "GOTO",    "GOSUB",   "RETURN",
    "DEF",      "DIM",      "END",      "FOR",      "LET",        "BREAK",   "UNBREAK", "TRACE",
    "UNTRACE",  "INPUT",    "DATA",     "RESTORE",  "RANDOMIZE",  "NEXT",    "READ",    "STOP",
    "DELETE",   "REM",      "ON",       "PRINT",    "CALL",       "OPTION",  "OPEN",    "CLOSE",
    "SUB",      "DISPLAY",  "IMAGE",    "ACCEPT",   "ERROR",      "WARNING", "SUBEXIT", "SUBEND",
    "RUN",      "LINPUT",
    [TI_THEN - FIRST_TOKEN] =
    "THEN",     "TO",       "STEP",     ",",        ";",          ":",       ")",       "(",
    "&",        NULL,       "OR",       "AND",      "XOR",        "NOT",     "=",       "<",
    ">",        "+",        "-",        "*",        "/",          "^",
    [TI_LINE_NUMBER + 1 - FIRST_TOKEN] =
    "EOF",      "ABS",      "ATN",      "COS",      "EXP",        "INT",     "LOG",     "SGN",
    "SIN",      "SQR",      "TAN",      "LEN",      "CHR$",       "RND",     "SEG$",    "POS",
    "VAL",      "STR$",     "ASC",      "PI",       "REC",        "MAX",     "MIN",     "RPT$",
    [0xE8 - FIRST_TOKEN] =
    "NUMERIC",  "DIGIT",    "UALPHA",   "SIZE",     "ALL",        "USING",   "BEEP",    "ERASE",
    "AT",       "BASE",     NULL,       "VARIABLE", "RELATIVE",   "INTERNAL", "SEQUENTIAL",
    "OUTPUT",   "UPDATE",   "APPEND",   "FIXED",    "PERMANENT",  "TAB",     "#",       "VALIDATE",
};

static const struct {
    uint8_t first, last;
} extended_tokens[] = {
    {TI_SEPARATOR, TI_TAIL_REMARK}, {TI_IMAGE, TI_LINPUT}, {0xBA, 0xBD} /* OR to NOT */,
    {TI_PI, TI_PI}, {TI_MAX, TI_AT}, {TI_VALIDATE, TI_VALIDATE},
};
/* clang-format on */

const char *ti_keyword(uint8_t token)
{
    return token < FIRST_TOKEN ? NULL : keywords[token - FIRST_TOKEN];
}

static bool is_extended(uint8_t token)
{
    for (size_t i = 0; i < HR_COUNT(extended_tokens); i++)
        if (token >= extended_tokens[i].first && token <= extended_tokens[i].last)
            return true;
    return false;
}

uint8_t ti_token_of(const struct dialect *dialect, const char *word)
{
    for (uint8_t token = FIRST_TOKEN; token < UINT8_MAX; token++) {
        const char *keyword = ti_keyword(token);
        if (keyword && *keyword == *word && strcmp(keyword, word) == 0)
            return dialect == &ti_console_basic && is_extended(token) ? 0 : token;
    }
    return 0;
}

static bool is_name(uint8_t byte)
{
    return byte && byte < FIRST_TOKEN;
}

static bool starts_statement(uint8_t token)
{
    return token > TI_SEPARATOR && token <= TI_LINPUT;
}

static bool is_assignment(struct hr_span line, size_t at)
{
    if (!is_name(hr_u8_at(line, at)))
        return false;
    size_t depth = 0;
    for (; at < line.size; at += ti_token_size(line, at)) {
        uint8_t each = line.data[at];
        if (!depth && !is_name(each) && each != TI_OPENING && each != TI_COMMA)
            break;
        depth = depth + (each == TI_OPENING) - (each == TI_CLOSING);
    }
    return hr_u8_at(line, at) == TI_EQUALS;
}

/* Whether a keyword of Extended BASIC stands where only a variable can. `before` is 0 at first. */
static bool is_variable(uint8_t before, uint8_t token, uint8_t after)
{
    bool takes_brackets = token == TI_MAX || token == TI_MIN || token == TI_RPT ||
                          token == TI_SIZE || token == TI_AT || token == TI_VALIDATE;
    if (!before)
        return after == TI_EQUALS || (after == TI_OPENING && takes_brackets);
    return before == TI_LET || before == TI_FOR || before == TI_DIM || before == TI_DEF ||
           before == TI_READ || before == TI_INPUT || (takes_brackets && after != TI_OPENING);
}

struct evidence {
    bool console, extended;
};

/* `line` has the tokens that Extended BASIC makes. */
static void examine(struct hr_span line, struct evidence *found)
{
    uint8_t first = hr_u8_at(line, 0), before = 0;
    for (size_t at = 0, next; at < line.size && before != TI_REM; at = next) {
        next = at + ti_token_size(line, at);
        uint8_t token = line.data[at], after = hr_u8_at(line, next);
        if (token == TI_TAIL_REMARK) {
            found->extended = true;
            return;
        }
        if (token == TI_SEPARATOR) {
            bool separates = starts_statement(after) || is_assignment(line, next);
            found->extended |= separates;
            found->console |= !separates && (first == TI_PRINT || first == TI_DISPLAY);
        } else if (is_extended(token) && is_variable(before, token, after)) {
            found->console = true;
        } else if (token == TI_THEN) {
            found->extended |= after != TI_LINE_NUMBER;
        } else if (!before) {
            found->extended |= token == TI_SUB || (is_extended(token) && starts_statement(token));
        }
        before = token;
    }
}

static const struct dialect *recognise(const struct program *program)
{
    struct evidence found = {0};
    struct hr_writer tokens = buffer_new();
    for (size_t i = 0; i < program->count && !found.extended; i++) {
        struct error ignored;
        tokens.size = 0;
        if (ti_tokenise_line(&ti_extended_basic, hr_written(&program->lines[i].text), &tokens,
                             &ignored) == STATUS_OK)
            examine(hr_written(&tokens), &found);
    }
    buffer_free(&tokens);
    return found.console && !found.extended ? &ti_console_basic : &ti_extended_basic;
}

#define TI_DIALECT                                                               \
    .first_number = 1, .last_number = TI_LAST_NUMBER, .line_size = TI_LINE_SIZE, \
    .keyword = ti_keyword, .list = ti_list_line, .tokenise = ti_tokenise_line,   \
    .recognise = recognise

const struct dialect ti_console_basic = {TI_DIALECT};
const struct dialect ti_extended_basic = {TI_DIALECT};

/*
 * The BASIC listers and tokenisers. An input is a kind of file, then bytes that are tried both as
 * that file and as a listing. Whatever lists must tokenise, to the same lines.
 */
#include <assert.h>

#include "alloc.h"
#include "basic/basic.h"
#include "fuzz.h"

enum kind {
    KIND_LASER,
    KIND_GENIE,
    KIND_TI_PROGRAM,
    KIND_TI_LONG,
    KIND_TI_MERGE,
    KINDS,
};

enum {
    START = 0x7AE9,
    SURE_TO_FIT = 1000, /* the lines of a TI program may share their bytes */
};

static enum microsoft_basic machine_of(enum kind kind)
{
    return kind == KIND_LASER ? BASIC_LASER : BASIC_GENIE;
}

static enum ti_basic_form form_of(enum kind kind)
{
    return (enum ti_basic_form)(TI_BASIC_PROGRAM + (kind - KIND_TI_PROGRAM));
}

static bool list(enum kind kind, struct hr_span file, struct hr_writer *listing)
{
    struct error error;
    struct basic_job job = {.input = file, .output = listing, .error = &error};
    if (kind < KIND_TI_PROGRAM)
        return microsoft_basic_list(machine_of(kind), &job) == STATUS_OK;
    if (!ti_basic_is_program(form_of(kind), file))
        return false;
    ti_basic_list(form_of(kind), &job);
    return true;
}

static bool tokenise(enum kind kind, struct hr_span listing, struct hr_span replaced,
                     struct hr_writer *file)
{
    struct error error;
    struct basic_job job = {listing, file, replaced, .error = &error};
    if (kind < KIND_TI_PROGRAM)
        return microsoft_basic_tokenise(machine_of(kind), START, &job) == STATUS_OK;
    enum ti_basic_form form = form_of(kind);
    return ti_basic_tokenise(&form, form, &job) == STATUS_OK;
}

static void check_lists_as(enum kind kind, struct hr_span file, struct hr_span expected)
{
    struct hr_writer listing = buffer_new();
    bool listed = list(kind, file, &listing);
    assert(listed && hr_span_equal(hr_written(&listing), expected));
    buffer_free(&listing);
}

/* Gives whether it is a program. */
static bool check_file(enum kind kind, struct hr_span file)
{
    struct hr_writer listing = buffer_new(), again = buffer_new();
    bool listed = list(kind, file, &listing);
    for (int round = 0; listed && round < 3; round++) {
        /* As a new file, over itself, and over itself with a line more. */
        if (round == 2)
            hr_put_span(&listing, hr_span_of_text("32767 END\n"));
        again.size = 0;
        bool made = tokenise(kind, hr_written(&listing), hr_span_at(file, 0, round ? file.size : 0),
                             &again);
        assert(made || round == 2 || listing.size > SURE_TO_FIT || kind == KIND_TI_MERGE);
        if (made && round < 2)
            check_lists_as(kind, hr_written(&again), hr_written(&listing));
    }
    buffer_free(&listing);
    buffer_free(&again);
    return listed;
}

static void fuzz_one(struct hr_span input)
{
    struct hr_reader reader = hr_reader_at(input, 0);
    enum kind kind = (enum kind)(hr_get_u8(&reader) % KINDS);
    struct hr_span bytes = hr_get_rest(&reader);
    check_file(kind, bytes);

    struct hr_writer file = buffer_new();
    if (tokenise(kind, bytes, hr_span_of(NULL, 0), &file)) {
        bool listed = check_file(kind, hr_written(&file));
        assert(listed);
    }
    buffer_free(&file);
}

static void add_seed(struct seeds *seeds, enum kind kind, struct hr_span bytes)
{
    struct hr_writer seed = buffer_new();
    hr_put_u8(&seed, (uint8_t)kind);
    hr_put_span(&seed, bytes);
    fuzz_add_seed(seeds, hr_written(&seed));
    buffer_free(&seed);
}

static void fuzz_seeds(struct seeds *seeds)
{
    static const char *const listings[] = {
        "10 ?\"▚{HI}\":if a then go to 20 else 10'x\n20 ON A GOTO 10:A=«MEM»:DATA 1,\":\":ｂ\n",
        "10 CALL CLEAR :: PRINT \"A\"\"B\";1E-3 ! x\n20 DATA a b,\"c\",,\n30 ON X GO SUB 10,20\n",
        "10 MAX=1\n２ PRINT \"A\"::MAX\n30 REM x\n40 IF A$<\"B\" THEN 10 ELSE 30\n",
    };
    for (enum kind kind = 0; kind < KINDS; kind++) {
        for (size_t i = 0; i < HR_COUNT(listings); i++) {
            struct hr_writer file = buffer_new();
            add_seed(seeds, kind, hr_span_of_text(listings[i]));
            if (tokenise(kind, hr_span_of_text(listings[i]), hr_span_of(NULL, 0), &file))
                add_seed(seeds, kind, hr_written(&file));
            buffer_free(&file);
        }
    }
}

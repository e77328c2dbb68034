/* Each container says how well a file matches it, and the best match wins. */
#include "detect.h"

#include <stdio.h>

#include "foreign.h"
#include "grid.h"
#include "text.h"

enum {
    /* What a hint adds to a match. Together they are worth less than a better match. */
    SCORE_SYSTEM = 1,
    SCORE_PREVIOUS = 2,
    SCORE_MATCH = 4,
};

/* Bare sector data has no structure that could outweigh what the user says. */
static bool is_ruled_out(const struct container *container, enum match match,
                         const struct image_hints *hints)
{
    if (!hints->has_system || container->system == HR_OTHER || container->system == hints->system)
        return false;
    return match <= MATCH_SIGN || (container->grid && hints->system != HR_OTHER);
}

static unsigned score(const struct container *container, struct hr_span file,
                      const struct image_hints *hints)
{
    enum match match = container->identify(file, hints);
    bool previous = container == hints->previous_container;
    bool system =
        hints->has_system && hints->system != HR_OTHER && hints->system == container->system;
    if (previous && grid_has_previous_size(container, file, hints))
        match = MATCH_SURE; /* whatever its first sector may look like now */
    if (match == MATCH_NONE || (!previous && is_ruled_out(container, match, hints)))
        return 0;
    if (match == MATCH_POSSIBLE && (system || (previous && container != &raw_container)))
        match = MATCH_SIZE;
    return (unsigned)match * SCORE_MATCH + (previous ? SCORE_PREVIOUS : 0) +
           (system ? SCORE_SYSTEM : 0);
}

/* Says what the file might be, and the flag that would make it so. */
static void describe(const struct container *container, struct hr_span file,
                     const struct image_hints *hints, char *out, size_t size)
{
    enum hr_system system = container == &raw_container ? raw_system(file.size) : container->system;
    if (system != HR_OTHER && !hints->has_system)
        snprintf(out, size, "%s (--system %s)", container->name, hr_system_name(system));
    else if (container == &raw_container)
        snprintf(out, size, "raw (--geometry " GRID_SYNTAX ")");
    else
        snprintf(out, size, "%s (--format %s)", container->name, container->name);
}

static enum status ambiguous(struct hr_span file, const struct image_hints *hints, unsigned best,
                             struct error *error)
{
    if (hints->previous)
        return FAIL(error, STATUS_AMBIGUOUS,
                    "these %zu bytes are in no format that fits this disk; import them instead",
                    file.size);
    char choices[400] = "";
    const struct container *container;
    for (size_t i = 0; (container = container_at(i)); i++) {
        if (score(container, file, hints) != best)
            continue;
        char choice[80];
        describe(container, file, hints, choice, sizeof choice);
        text_append(choices, sizeof choices, " or ", "%s", choice);
    }
    return FAIL(error, STATUS_AMBIGUOUS, "cannot tell what these %zu bytes are; they may be %s",
                file.size, choices);
}

/* Bare sectors can be read into any file, so --format must not deny what the file plainly is. */
static enum status check_choice(struct hr_span file, const struct image_hints *hints,
                                struct error *error)
{
    if (score(hints->container, file, hints) >= MATCH_SIZE * SCORE_MATCH || hints->previous)
        return STATUS_OK;
    const struct container *container;
    for (size_t i = 0; (container = container_at(i)); i++)
        if (container != hints->container && container->identify(file, hints) == MATCH_SURE)
            return FAIL(error, STATUS_BAD_IMAGE, "this file is %s, and not %s as --format says",
                        container->name, hints->container->name);
    return STATUS_OK;
}

size_t image_choices(struct hr_span file, struct image_choice choices[IMAGE_MAX_CHOICES])
{
    if (file.size > IMAGE_MAX_SIZE || foreign_kind(file) || foreign_is_text(file))
        return 0;
    const struct image_hints none = {0};
    size_t count = 0;
    const struct container *container;
    for (size_t i = 0; (container = container_at(i)) && count < IMAGE_MAX_CHOICES; i++) {
        enum match match = container->identify(file, &none);
        if (container != &raw_container && match != MATCH_NONE && match <= MATCH_SIGN)
            choices[count++] = (struct image_choice){container, container->system, NULL};
    }
    for (size_t i = 0; count < IMAGE_MAX_CHOICES && raw_choice(file.size, i, &choices[count]); i++)
        count++;
    return count;
}

/* Narrows the hints to the one way to read the file in which a DOS finds files, if there is one. */
static bool choose_by_files(struct hr_span file, struct image_hints *hints)
{
    struct image_choice choices[IMAGE_MAX_CHOICES];
    struct image_hints found = *hints;
    size_t count = hints->has_files ? image_choices(file, choices) : 0, with_files = 0;
    for (const struct image_choice *choice = choices; choice < choices + count; choice++) {
        struct image_hints tried = {.container = choice->container,
                                    .geometry = choice->geometry,
                                    .has_system = true,
                                    .system = choice->system};
        struct decoding decoding;
        struct error ignored;
        if (choice->system == HR_OTHER || (hints->has_system && hints->system != choice->system) ||
            container_read(choice->container, file, &tried, &decoding, &ignored) != STATUS_OK)
            continue;
        if (hints->has_files(&decoding.disk, choice->system)) {
            found = tried;
            with_files++;
        }
        decoding_free(&decoding);
    }
    if (with_files == 1)
        *hints = found;
    return with_files == 1;
}

/* A disk's name may look like any magic number, so those outweigh only a size. */
static enum status check_not_foreign(struct hr_span file, enum match match, struct error *error)
{
    const char *kind = match <= MATCH_SIZE ? foreign_kind(file) : NULL;
    if (match < MATCH_SURE && !kind && foreign_is_text(file))
        kind = "text";
    return kind ? FAIL(error, STATUS_BAD_IMAGE, "not a disk image: it is %s", kind) : STATUS_OK;
}

/* Gives the best score, and its container unless two have it. */
static unsigned best_score(struct hr_span file, const struct image_hints *hints,
                           const struct container **winner)
{
    unsigned best = 0;
    const struct container *container;
    *winner = NULL;
    for (size_t i = 0; (container = container_at(i)); i++) {
        unsigned points = score(container, file, hints);
        if (points >= best)
            *winner = points > best ? container : NULL;
        best = points > best ? points : best;
    }
    return best;
}

static enum status detect_by_content(struct hr_span file, struct image_hints *hints, bool *by_size,
                                     struct error *error)
{
    const struct container *winner;
    unsigned best = best_score(file, hints, &winner);
    enum match match = (enum match)(best / SCORE_MATCH);
    if (!hints->previous) {
        enum status status = check_not_foreign(file, match, error);
        if (status != STATUS_OK || (match <= MATCH_SIGN && choose_by_files(file, hints)))
            return status;
    }
    if (match == MATCH_NONE)
        return FAIL(error, STATUS_BAD_IMAGE,
                    "not a disk image: its %zu bytes are in no known format (a file of bare "
                    "sectors needs --geometry)",
                    file.size);
    *by_size = match <= MATCH_SIZE;
    if (*by_size && !hints->previous && !hints->has_system && foreign_lacks_filler(file))
        return FAIL(error, STATUS_BAD_IMAGE,
                    "not a disk image: it has a disk's size, but no directory and no blank sector "
                    "(--system or --geometry reads it as one)");
    if (!winner || match < MATCH_SIZE)
        return ambiguous(file, hints, best, error);
    hints->container = winner;
    return STATUS_OK;
}

enum status detect(struct hr_span file, struct image_hints *hints, bool *by_size,
                   struct error *error)
{
    *by_size = false;
    if (!hints->geometry)
        return hints->container ? check_choice(file, hints, error)
                                : detect_by_content(file, hints, by_size, error);
    if (hints->container && hints->container != &raw_container)
        return FAIL(error, STATUS_BAD_REQUEST, "--geometry is for raw files, and not for %s",
                    hints->container->name);
    hints->container = &raw_container;
    return STATUS_OK;
}

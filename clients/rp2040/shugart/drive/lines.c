#include "lines.h"

/* A computer that is switched off pulls every line low, and that selects neither unit. */
static uint8_t selected_unit(unsigned inputs)
{
    unsigned selects = inputs & (IN_SELECT_1 | IN_SELECT_2);
    return selects == IN_SELECT_1 ? 1 : selects == IN_SELECT_2 ? 2 : 0;
}

static void step(uint8_t *cylinder, bool inward)
{
    if (inward && *cylinder < SHUGART_LAST_CYLINDER)
        ++*cylinder;
    else if (!inward && *cylinder > 0)
        --*cylinder;
}

bool connector_sense(struct connector *connector, unsigned inputs, bool stepped)
{
    struct lines lines = {.key.unit = selected_unit(inputs), .motor = inputs & IN_MOTOR};
    if (lines.key.unit) {
        uint8_t *cylinder = &connector->cylinders[lines.key.unit - 1];
        lines.writing = inputs & IN_WRITE_GATE;
        if (stepped && !lines.writing)
            step(cylinder, inputs & IN_INWARD);
        lines.key.cylinder = *cylinder;
        lines.key.head = (inputs & IN_SIDE_1) != 0;
    }
    struct lines before = connector->lines;
    bool moved = !track_keys_equal(before.key, lines.key) || before.motor != lines.motor;
    lines.cut = moved || before.writing;
    connector->lines = lines;
    return moved || before.writing != lines.writing;
}

void connector_show(struct connector *connector, const struct unit *unit)
{
    connector->shown[unit->key.unit - 1] =
        (uint8_t)((unit_shows_disk(unit) ? OUT_READY : 0) |
                  (unit_shows_protection(unit) ? OUT_PROTECTED : 0));
}

unsigned connector_outputs(const struct connector *connector)
{
    struct track_key key = connector->lines.key;
    if (!key.unit)
        return 0;
    return OUT_SELECTED | (key.cylinder == 0 ? OUT_TRACK_0 : 0U) | connector->shown[key.unit - 1];
}

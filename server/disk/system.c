#include "system.h"

#include <stddef.h>

static const struct system systems[] = {
#define X(constant, name, label, title, containers, flags) {#name, label, title, containers, flags},
    HR_SYSTEMS(X)
#undef X
};

const struct system *system_at(unsigned number)
{
    return number < HR_SYSTEM_COUNT ? &systems[number] : NULL;
}

bool system_has(enum hr_system system, enum hr_system_flag flag)
{
    return system < HR_SYSTEM_COUNT && systems[system].flags & flag;
}

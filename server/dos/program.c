/* Telling which machine a host file is for. */
#include "driver.h"

bool dos_recognise_program(struct hr_span content, const char *host_name,
                           struct loose_program *program)
{
    const struct dos_edit edit = {.verb = DOS_PUT, .content = content, .host_name = host_name};
    for (enum hr_system system = HR_OTHER; system < HR_SYSTEM_COUNT; system++) {
        const struct driver *driver = driver_for(system);
        const char *kind = driver->recognise ? driver->recognise(&edit) : NULL;
        if (kind) {
            *program = (struct loose_program){.system = system, .kind = kind};
            driver->default_name(&edit, program->name);
            return true;
        }
    }
    return false;
}

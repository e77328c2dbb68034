#include "faults.h"

#include "alloc.h"
#include "text.h"

enum {
    MAX_FAULTS = 1000
};

void fault_add(struct listing *listing, const struct dos_fault *fault)
{
    struct catalogue *catalogue = listing->catalogue;
    if (catalogue->fault_count <= MAX_FAULTS) {
        const struct dos_fault rest = {.kind = fault->kind,
                                       .message = "there are more faults than can be listed"};
        catalogue->faults = xgrow(catalogue->faults, catalogue->fault_count, sizeof *fault);
        catalogue->faults[catalogue->fault_count] =
            catalogue->fault_count < MAX_FAULTS ? *fault : rest;
        catalogue->fault_count++;
    }
    struct dos_fault *last = &catalogue->faults[catalogue->fault_count - 1];
    if (fault->severity > last->severity)
        last->severity = fault->severity;
}

void fault_add_to_file(struct listing *listing, struct dos_file *file, enum health health,
                       struct dos_fault fault)
{
    if (health > file->health) {
        file->health = health;
        TEXT_SET(file->fault, fault.message);
    }
    fault.severity = health == HEALTH_DAMAGED ? SEVERITY_DATA_LOST : SEVERITY_AT_RISK;
    TEXT_SET(fault.file, file->name);
    if (!file->deleted)
        fault_add(listing, &fault);
}

struct fault_sectors fault_sectors_at(const struct listing *listing, unsigned first, unsigned count)
{
    if (first >= layout_total(&listing->layout))
        return (struct fault_sectors){0};
    struct hr_address address = layout_address(&listing->layout, first);
    return (struct fault_sectors){count, address.cylinder, address.head, address.n};
}

void fault_name_sector(char name[SECTOR_NAME_SIZE], const struct listing *listing,
                       struct fault_sectors sectors)
{
    if (listing->disk->heads > 1 || sectors.head)
        text_format(name, SECTOR_NAME_SIZE, "track %u side %u sector %u", sectors.cylinder,
                    sectors.head, sectors.r);
    else
        text_format(name, SECTOR_NAME_SIZE, "track %u sector %u", sectors.cylinder, sectors.r);
}

struct dos_fault fault_of_sectors(const struct listing *listing, struct fault_sectors sectors,
                                  const char *kind, const char *state)
{
    struct dos_fault fault = {.kind = kind, .sectors = sectors};
    char where[SECTOR_NAME_SIZE];
    fault_name_sector(where, listing, sectors);
    if (sectors.count == 1)
        text_format(fault.message, sizeof fault.message, "%s is %s", where, state);
    else
        text_format(fault.message, sizeof fault.message, "%u sectors are %s, from %s",
                    sectors.count, state, where);
    return fault;
}

void listing_flag(struct listing *listing, enum health health, const char *kind, const char *format,
                  ...)
{
    struct catalogue *catalogue = listing->catalogue;
    struct dos_fault fault = {.kind = kind};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(fault.message, sizeof fault.message, format, arguments);
    va_end(arguments);
    fault_add_to_file(listing, &catalogue->files[catalogue->file_count - 1], health, fault);
}

void listing_fault(struct listing *listing, enum severity severity, const char *kind,
                   const char *format, ...)
{
    struct dos_fault fault = {.kind = kind, .severity = severity};
    va_list arguments;
    va_start(arguments, format);
    text_vformat(fault.message, sizeof fault.message, format, arguments);
    va_end(arguments);
    fault_add(listing, &fault);
}

void listing_fault_at(struct listing *listing, unsigned n, enum severity severity, const char *kind,
                      const char *message)
{
    struct dos_fault fault = {kind, severity, .sectors = fault_sectors_at(listing, n, 1)};
    TEXT_SET(fault.message, message);
    fault_add(listing, &fault);
}

/* How a handler reads its call's arguments, which parameters.h has checked. */
#ifndef HUBRING_ARGUMENTS_H
#define HUBRING_ARGUMENTS_H

#include "call.h"

bool argument_given(const struct call *call, const char *name);
/* These give NULL, false and `otherwise` for one that was not given. */
const char *argument_text(const struct call *call, const char *name);
bool argument_flag(const struct call *call, const char *name);
uint64_t argument_number(const struct call *call, const char *name, uint64_t otherwise);

/* Arguments that name something. */

enum status argument_system(struct call *call, bool *given, enum hr_system *system);
/* What argument_filter reads, but for `wiped` and `disks`, which few routes take. */
#define FILTER_PARAMETERS "system folder subfolders tag damaged binned owner access"
/* Every list, count and search of the API gets its filter here. It points into the call. */
enum status argument_filter(struct call *call, struct disk_filter *filter);
/* Gives how many `disks` has, and stores the first `most`. */
size_t argument_disks(const struct call *call, uint64_t *disks, size_t most);
struct filing argument_filing(const struct call *call);
struct ownership argument_ownership(const struct call *call);
/* `format`, or NULL. */
enum status argument_container(struct call *call, const struct container **container);
/* The call's disk and actor, and `if_revision`. */
struct edit_target argument_target(const struct call *call);
/* `form`, or FORM_HOST. */
enum status argument_form(struct call *call, enum file_form *form);
/* Of the call's disk, and by default its newest. */
enum status argument_revision(struct call *call, const char *name, uint64_t *revision);
enum status argument_revision_of(struct call *call, uint64_t disk, const char *name,
                                 uint64_t *revision);
/* The call's disk at that revision. Free it as library_read says. */
enum status argument_version(struct call *call, const char *name, struct version *version);
/* Gives what `use` makes of the call's disk as it was `at` a revision. */
enum status answer_from_version(struct call *call,
                                enum status (*use)(struct call *call,
                                                   const struct version *version));

/* Who makes the call. */
struct actor call_actor(const struct call *call);

/* Puts its failure in the activity, if it is of a kind that belongs there. */
void call_note_refusal(const struct call *call, enum status status);

#endif

/* A call's arguments, from its query and its JSON body. They are checked as they come in. */
#ifndef HUBRING_ARGUMENTS_H
#define HUBRING_ARGUMENTS_H

#include "call.h"

/* One decoded part of the query: "name=value", or "name" for a flag that is set. */
enum status arguments_add_query(struct call *call, char *part);
/* Adds those of the body, unless that is an upload, and checks that none is missing. */
enum status arguments_finish(struct call *call);
/* The names that a route takes, as an array. */
json_t *arguments_of_route(const struct route *route);

/* True if the text is all digits, and few enough for JSON to carry. */
bool argument_parse_number(const char *text, uint64_t *number);

bool argument_given(const struct call *call, const char *name);
/* These give NULL, false and `otherwise` for one that was not given. */
const char *argument_text(const struct call *call, const char *name);
bool argument_flag(const struct call *call, const char *name);
uint64_t argument_number(const struct call *call, const char *name, uint64_t otherwise);

/* Arguments that name something. */

enum status argument_system(struct call *call, bool *given, enum hr_system *system);
/* `format`, or NULL. */
enum status argument_container(struct call *call, const struct container **container);
/* Of the call's disk, and by default its newest. */
enum status argument_revision(struct call *call, const char *name, uint64_t *revision);
/* The call's disk at that revision. Free it as library_read says. */
enum status argument_version(struct call *call, const char *name, struct version *version);
/* Gives what `use` makes of the call's disk as it was `at` a revision. */
enum status answer_from_version(struct call *call,
                                enum status (*use)(struct call *call,
                                                   const struct version *version));

/* Paging. A handler asks the library for one item more than the limit, to know if there is one. */

unsigned page_limit(const struct call *call);
/* `after` where it is a number, or 0. */
enum status page_after(struct call *call, uint64_t *after);
/* The `next` that stands for a number. */
json_t *page_cursor(uint64_t number);

#endif

/* Holds a request's query and JSON body to its route's parameters, and makes arguments of them. */
#ifndef HUBRING_PARAMETERS_H
#define HUBRING_PARAMETERS_H

#include "call.h"

/* One decoded part of the query: "name=value", or "name" for a flag that is set. */
enum status parameters_add_query(struct call *call, char *part);
/* Adds those of the body, unless that is an upload, and checks that none is missing. */
enum status parameters_finish(struct call *call);
/* The names that a route takes, as an array. */
json_t *parameters_of_route(const struct route *route);

/* True if the text is all digits, and few enough for JSON to carry. */
bool parameter_parse_number(const char *text, uint64_t *number);

#endif

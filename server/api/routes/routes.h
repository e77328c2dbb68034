/* The route table, which openapi.yaml describes. */
#ifndef HUBRING_ROUTES_H
#define HUBRING_ROUTES_H

#include "call.h"

#define ROUTES_PREFIX "/api/v1"

/* The routes in turn, and NULL after the last. */
const struct route *route_at(size_t index);
/* Whether its upload is multipart/form-data, where all others are one bare file. */
bool route_takes_form(const struct route *route);
/* Sets the call's route and disk. A path that takes other methods gets an Allow header. */
enum status route_find(struct call *call, const char *method, const char *path);

#endif

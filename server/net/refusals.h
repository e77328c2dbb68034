/* What becomes of a refused request, besides its reply. */
#ifndef HUBRING_REFUSALS_H
#define HUBRING_REFUSALS_H

#include "hub.h"

/* Puts it in the library's activity, if it is of a kind that belongs there. */
void refusal_record(const struct session *session, struct actor actor, uint8_t op, uint64_t disk,
                    enum status status, const struct error *error);
/* Logs it, and records it unless it comes before the client has said who it is. */
void refusal_note(struct session *session, struct hr_header request, enum status status,
                  const struct error *error);

#endif

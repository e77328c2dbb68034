/* Gathers the library's events from any thread, and tells the live streams a few times a second. */
#ifndef HUBRING_EVENT_STREAM_H
#define HUBRING_EVENT_STREAM_H

#include "event_batch.h"

void event_stream_start(struct event_stream *event_stream, struct api *api);
/* The memory must last until the loop has run out. */
void event_stream_stop(struct event_stream *event_stream);
/* Appends the first event of a stream. */
void event_stream_greet(struct hr_writer *out);

#endif

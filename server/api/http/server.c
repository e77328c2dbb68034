#include "server.h"

bool server_send(struct api *api, struct lws *wsi, struct hr_span bytes,
                 enum lws_write_protocol kind)
{
    struct hr_writer piece = hr_writer_at(api->piece, sizeof api->piece, LWS_PRE);
    hr_put_span(&piece, bytes);
    return !piece.failed && lws_write(wsi, api->piece + LWS_PRE, bytes.size, kind) >= 0;
}

void server_drop(struct lws *wsi)
{
    lws_set_timeout(wsi, PENDING_TIMEOUT_USER_OK, LWS_TO_KILL_ASYNC);
    lws_cancel_service_pt(wsi); /* on a foreign loop, it looks at its timers only when woken */
}

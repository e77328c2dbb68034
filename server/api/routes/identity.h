/* How a caller learns which library it has reached, and insists on the one that it knows. */
#ifndef HUBRING_IDENTITY_H
#define HUBRING_IDENTITY_H

#include <inttypes.h>

#include "call.h"

#define IDENTITY_FORMAT "%016" PRIx64
#define IDENTITY_PARAMETER "if_epoch" /* every route takes it */

/* Names the present epoch in the reply, and refuses a call that names one of another library. */
enum status identity_check(struct call *call);

#endif

// From our Error to the public status and message.
#pragma once

#include "base/error.h"
#include "rbfweno/rbfweno.h"

#include <stdio.h>

static inline rbfweno_status publish(bool ok, const Error *cause, rbfweno_error *error) {
    if (!ok && error) {
        snprintf(error->message, sizeof error->message, "%s", cause->message);
    }
    return ok ? RBFWENO_OK : (rbfweno_status)cause->status;
}

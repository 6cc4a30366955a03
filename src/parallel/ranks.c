// The operations that need no transport of their own.
#include "parallel/ranks.h"

#include "base/common.h"

bool ranks_agree(Ranks ranks, bool ok, Error *error) {
    double from_last = ok ? 0 : ranks.count - ranks.rank;
    ranks_max(ranks, &from_last, 1);
    if (from_last == 0) {
        return true;
    }
    ranks_broadcast(ranks, ranks.count - (int)from_last, error, sizeof *error);
    return false;
}

bool ranks_share_text(Ranks ranks, Text *text, Error *error) {
    size_t length = text->length;
    ranks_broadcast(ranks, 0, &length, sizeof length);
    while (text->length < length && !text->failed) {
        text_add_char(text, ' ');
    }
    if (!ranks_agree(ranks, text_check(text, error), error)) {
        return false;
    }
    ranks_broadcast(ranks, 0, text->bytes, length);
    return true;
}

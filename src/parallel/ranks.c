// The operations that need no transport of their own.
#include "parallel/ranks.h"

Range ranks_union(Ranks ranks, Range range) {
    double ends[] = {-range.low, range.high};
    ranks_max(ranks, ends, COUNT_OF(ends));
    return (Range){-ends[0], ends[1]};
}

double ranks_total(Ranks ranks, Sum sum) {
    sum_carry(&sum);
    ranks_sum(ranks, sum.digit, SUM_DIGITS);
    return sum_value(sum);
}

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

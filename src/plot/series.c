#include "plot/series.h"

#include <math.h>
#include <stdlib.h>

enum { MOST_BUCKETS = 3000 };

int64_t series_bucket(double points) {
    return (int64_t)ceil(points / MOST_BUCKETS);
}

// Keeps the extremes among the last two samples and a new one, in their order along x.
static void merge(Sample pair[2], Sample sample) {
    const int lower = pair[1].y < pair[0].y;
    if (sample.y <= pair[lower].y || sample.y >= pair[1 - lower].y) {
        pair[0] = pair[sample.y <= pair[lower].y ? 1 - lower : lower];
        pair[1] = sample;
    }
}

void series_add(Series *series, double x, double y) {
    if (!isfinite(y) || series->failed) {
        return;
    }
    if (series->bucket > 2 && series->in_bucket++ % series->bucket >= 2) {
        merge(&series->samples[series->count - 2], (Sample){x, y});
        return;
    }
    if (series->count == series->capacity) {
        const int capacity = 2 * series->capacity + 64;
        Sample *grown = realloc(series->samples, (size_t)capacity * sizeof *grown);
        if (!grown) {
            series->failed = true;
            return;
        }
        series->samples = grown;
        series->capacity = capacity;
    }
    series->samples[series->count++] = (Sample){x, y};
}

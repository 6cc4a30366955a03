// The points of a curve. Start from {0}; a failed allocation sticks.
#pragma once

#include <stdbool.h>
#include <stdint.h>

typedef struct {
    double x, y;
} Sample;

typedef struct {
    Sample *samples;
    int count, capacity;
    bool failed;

    // If above 2, only the lowest and highest of each so many points are kept. That bounds the
    // memory, and unlike skipping points it loses no spike.
    int64_t bucket;
    int64_t in_bucket;
} Series;

// The bucket for a curve of this many points.
int64_t series_bucket(double points);

// Points whose y is not finite are left out.
void series_add(Series *series, double x, double y);

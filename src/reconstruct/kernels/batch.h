// The loop over a batch of stencils, specialised for each k and switch. A scheme's file includes
// this, defines blend(), and exports reconstruct_batch() under its own name. Any weights thus
// combine with any candidates.
#pragma once

#include "reconstruct/candidates.h"

typedef struct {
    double epsilon;
    int power;
} Tuning;

// Selects or averages the k candidates.
KERNEL double blend(int k, Tuning tuning, Stencil s, Candidates candidates);

typedef struct {
    int k;
    bool rbf;
    RbfSwitch rbf_switch;
    bool guard;
} Variant;

KERNEL double reconstruct_one(Variant variant, Tuning tuning, const Stencils *stencils,
                              ptrdiff_t i) {
    const Stencil s = load_stencil(stencils, i);
    const Candidates candidates =
        variant.rbf ? rbf_candidates(variant.k, variant.rbf_switch, variant.guard, s)
                    : polynomial_candidates(variant.k, s);
    return blend(variant.k, tuning, s, candidates);
}

typedef struct {
    const Reconstruction *method;
    const Stencils *stencils;
    int count;
    double *increment;
} Batch;

KERNEL void run_variant(Variant variant, Batch batch) {

    // Two at a time: one alone is a long chain, which leaves the core waiting.
    for (int first = 0; first < batch.count; first += STENCIL_GROUP) {
        const Tuning tuning = {batch.stencils->epsilon[first / STENCIL_GROUP], batch.method->power};
        VECTOR_LOOP
        for (ptrdiff_t lane = 0; lane < STENCIL_GROUP / 2; lane++) {
            const ptrdiff_t i = first + lane;
            const ptrdiff_t j = i + STENCIL_GROUP / 2;
            const double one = reconstruct_one(variant, tuning, batch.stencils, i);
            const double other = reconstruct_one(variant, tuning, batch.stencils, j);
            batch.increment[i] = one;
            batch.increment[j] = other;
        }
    }
}

KERNEL void run_switch(int k, RbfSwitch rbf_switch, Batch batch) {
    if (batch.method->rbf_guard) {
        run_variant((Variant){k, true, rbf_switch, true}, batch);
    } else {
        run_variant((Variant){k, true, rbf_switch, false}, batch);
    }
}

KERNEL void run_order(int k, Batch batch) {
    const RbfSwitch rbf_switch = batch.method->rbf_switch;
    if (!batch.method->scheme->rbf) {
        run_variant((Variant){.k = k}, batch);
    } else if (rbf_switch == SWITCH_NONE) {
        run_switch(k, SWITCH_NONE, batch);
    } else if (k == 2 && rbf_switch == SWITCH_CURVATURE) {
        run_switch(k, SWITCH_CURVATURE, batch);
    } else if (k == 3 && rbf_switch == SWITCH_MONOTONE) {
        run_switch(k, SWITCH_MONOTONE, batch);
    } else {
        run_switch(k, SWITCH_CENTRAL, batch);
    }
}

KERNEL void reconstruct_batch(Batch batch) {
    if (batch.method->k == 2) {
        run_order(2, batch);
    } else {
        run_order(3, batch);
    }
}

#define EXPORT_RECONSTRUCTION(name)                                                                \
    Reconstructor ISA_NAME(name);                                                                  \
    void ISA_NAME(name)(const Reconstruction *method, const Stencils *stencils, int count,         \
                        double *increment) {                                                       \
        reconstruct_batch((Batch){method, stencils, count, increment});                            \
    }

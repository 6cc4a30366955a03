// WENO with the weights of Jiang and Shu (1996).
#include "reconstruct/batch.h"
#include "reconstruct/weights.h"

KERNEL double blend(int k, Tuning tuning, Stencil s, Candidates candidates) {
    return weighted_mean(k, jiang_shu_weights(k, tuning.epsilon, s), candidates);
}

EXPORT_RECONSTRUCTION(weno_js)

#include "space/splitting.h"

// Of the fastest speed. That much cures odd-even decoupling, so a global alpha above it needs no
// help.
#define CROSS_SHARE 0.15

static void set_speeds(const Space *s, const Survey *survey, Stage *stage) {
    const Problem *p = s->d.p;
    const Method *method = s->d.method;
    const int waves = p->equation->waves;
    for (int axis = 0; axis < p->grid.axes; axis++) {
        // A wall stands for the flow's mirror image, whose waves run the other way. Unless those
        // count too, mass and energy leak through it.
        const int low = low_side(axis);
        const bool mirrored = s->solid_faces[axis] || side_has(&p->sides[low], BC_WALL) ||
                              side_has(&p->sides[low + 1], BC_WALL);
        const double *fastest = survey->fastest.along[axis];
        for (int wave = 0; wave < waves; wave++) {
            const double image = mirrored ? fastest[waves - 1 - wave] : 0;
            stage->alpha[axis][wave] =
                method->alpha_kind == ALPHA_FIXED ? method->alpha : fmax(fastest[wave], image);
        }
    }
}

// Relative to the fastest wave; far below the round-off in any pressure difference. Kept, such
// changes would run ahead of every front through gas at rest, and leave no tile uniform.
#define NEGLIGIBLE_SPEED 1e-20

static void set_cross_alpha(const Space *s, const Survey *survey, int axis, Stage *stage) {
    bool helps = s->d.method->alpha_kind == ALPHA_LOCAL;
    for (int wave = 0; wave < s->d.p->equation->waves; wave++) {
        helps = helps || stage->alpha[axis][wave] < CROSS_SHARE * fastest_of(survey);
    }
    stage->cross_alpha[axis] = s->d.watches_shocks && helps ? fastest_along(survey, axis) : 0;
}

// A scalar's range is known at each stage. A system's sizes come from its initial data.
static void set_epsilon(const Space *s, const Survey *survey, int axis, Stage *stage) {
    const Problem *p = s->d.p;
    const Method *method = s->d.method;
    const Vector sizes = p->equation->flux_sizes(
        &p->physics, p->equation->fields == 1 ? &survey->values : s->initial_range,
        fmax(method->alpha, fastest_along(survey, axis)), method->characteristic);
    for (int f = 0; f < p->equation->fields; f++) {
        const double size = method->faces.relative && isnormal(sizes.of[f]) ? sizes.of[f] : 1;
        const double scale = size > 1e-12 && size < 1e12 ? 1 : ldexp(1, -ilogb(size));
        stage->scale[axis].of[f] = scale;
        stage->scaled = stage->scaled || scale != 1;
        // beta is quadratic in the split flux, which splitting.h doubles.
        stage->epsilon[axis][f] = 4 * method->faces.epsilon * (size * scale) * (size * scale);
    }
}

void set_splitting(const Space *s, const Survey *survey, Stage *stage) {
    set_speeds(s, survey, stage);
    stage->size = s->d.equation->fields > 1 ? survey->values.high : range_length(survey->values);
    for (int axis = 0; axis < s->d.p->grid.axes; axis++) {
        if (s->d.equation->fields > 1) {
            stage->negligible.of[1 + axis] = NEGLIGIBLE_SPEED * fastest_of(survey);
        }
        set_cross_alpha(s, survey, axis, stage);
        set_epsilon(s, survey, axis, stage);
    }
}

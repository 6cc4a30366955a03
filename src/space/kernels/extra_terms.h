// What some problems add to the fluxes and to the rate of change. Others never come here.
#pragma once

#include "space/ghosts.h"
#include "space/kernels/pass.h"
#include "space/kernels/viscous.h"
#include "space/source.h"

static inline void find_forcing(const Sweep *s, int64_t j) {
    const Index first = sweep_cell(s, 0, j);
    const Cells cells = fields_cells(s->stage->in, first);
    Workspace *work = s->work;
    source_terms(s->d->p, s->d->equation, &cells, first, s->width, s->stage->t, &work->forcing,
                 first_error(work));
    for (int i = 0; s->d->equation->fields == 1 && i < s->width; i++) {
        work->strongest_source = larger(fabs(work->forcing.field[0][i]), work->strongest_source);
    }
}

// The viscous flux itself at the faces below row j.
static inline FieldRow *stresses_of(const Sweep *s, int64_t j) {
    return &s->work->stresses[(j + 3) % 3];
}

static inline void march_stresses(const Sweep *s, int64_t j) {
    find_stresses(s->d, s->stage, s->axis, (Span){sweep_cell(s, 0, j), s->width},
                  &s->work->gradients, stresses_of(s, j));
}

// Through the faces below row j. The march has the stresses up to that row.
static inline void find_viscous_fluxes(const Sweep *s, int axis, int64_t j, FaceRow *faces) {
    if (axis > 0) {
        march_stresses(s, j + 1);
        exchange_stresses(s->d, s->stage,
                          (const double *[]){stresses_of(s, j - 1)->field[0],
                                             stresses_of(s, j)->field[0],
                                             stresses_of(s, j + 1)->field[0]},
                          s->width, &faces->viscous);
        return;
    }
    const double *row = s->work->stresses[3].field[0];
    find_stresses(s->d, s->stage, 0, (Span){sweep_cell(s, -1, j), s->width + 3},
                  &s->work->gradients, &s->work->stresses[3]);
    exchange_stresses(s->d, s->stage, (const double *[]){row, row + 1, row + 2}, s->width + 1,
                      &faces->viscous);
}

// Nothing but momentum passes a wall, unless that moves or has a temperature.
static inline void seal_wall(const Sweep *s, int side, Index cell, FaceRow *faces, int i) {
    const Equation *equation = s->d->equation;
    const Condition *wall = wall_at(s->d->p, side, cell, s->stage->t);
    bool passive = wall && wall->no_slip;
    for (int f = 0; wall && f < equation->fields; f++) {
        faces->flux.field[f][i] *= !s->d->loaded_wall[side] || equation->odd_at_wall[side / 2][f];
        passive = passive && !wall->state.field[f];
    }
    faces->viscous.field[equation->fields - 1][i] *= !passive;
}

// For `count` faces below row j, from number `first` on.
static inline void finish_faces(const Sweep *s, int axis, int first, int count, int64_t j,
                                FaceRow *faces) {
    const Index start = sweep_cell(s, first, j);
    for (int side = 2 * axis; side < 2 * axis + 2; side++) {
        const int64_t distance = (side % 2 ? s->d->p->grid.n[axis] : 0) - start.of[axis];
        for (int i = 0;
             s->d->sealed[side] && distance >= 0 && distance < (axis == 0 ? count : 1) && i < count;
             i++) {
            if (axis > 0 || i == distance) {
                seal_wall(s, side, index_moved(index_moved(start, 0, i), axis, -(side % 2)), faces,
                          first + i);
            }
        }
    }
    for (int f = 0; s->d->diffused && f < s->d->equation->fields; f++) {
        VECTOR_LOOP
        for (int i = first; i < first + count; i++) {
            faces->flux.field[f][i] += faces->viscous.field[f][i];
        }
    }
}

// What the faces' areas make of the differences of the radial fluxes. The pressure is taken out of
// those first, since the cell's other faces hold it. So a fluid at rest stays at rest.
static inline void add_curvature(const Sweep *s, Row row, int i) {
    const Problem *p = s->d->p;
    const Equation *equation = s->d->equation;
    const int64_t column = s->corner.of[0] + i;
    const double r = grid_point(&p->grid, 0, column);
    const double half = 0.5 * grid_spacing(&p->grid, 0);
    const double over_mean = 1 / problem_mean_area(p, column);
    const double inner = (r - half) * (p->curvature > 1 ? r - half : 1) * over_mean - 1;
    const double outer = (r + half) * (p->curvature > 1 ? r + half : 1) * over_mean - 1;
    for (int f = 0; f < equation->fields; f++) {
        const double pressure =
            f == 1 ? equation->pressure(&p->physics, point_state(equation->fields, row.points + i))
                   : 0;
        const bool pushed = f == 1 && equation->meet_bed;
        const double in =
            row.across->flux.field[f][i] + (pushed ? row.across->push[1][i] : 0) - pressure;
        const double out =
            row.across->flux.field[f][i + 1] + (pushed ? row.across->push[0][i + 1] : 0) - pressure;
        s->work->forcing.field[f][i] += s->over_dx[0] * (inner * in - outer * out);
    }
}

// Adds to the forcing what follows from the fluxes of cells [first, end).
static inline void add_face_terms(const Sweep *s, Row row, int first, int end) {
    for (int axis = 0; s->d->equation->meet_bed && axis <= s->planar; axis++) {
        const double *low = axis == 0 ? row.across->push[1] : row.below->push[1];
        const double *high = axis == 0 ? row.across->push[0] + 1 : row.above->push[0];
        VECTOR_LOOP
        for (int i = first; i < end; i++) {
            s->work->forcing.field[1 + axis][i] += s->over_dx[axis] * (low[i] - high[i]);
        }
    }
    for (int i = first; s->d->p->curvature > 0 && i < end; i++) {
        add_curvature(s, row, i);
    }
}

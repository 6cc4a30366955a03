#include "space/viscosity.h"

#include "space/ghosts.h"

// Ghosts on the cubic through the wall's value and three cells, which keeps fourth order.
static void extrapolate(double *cell, int64_t outward, double at_wall) {
    cell[outward] = (16 * at_wall - 15 * cell[0] + 5 * cell[-outward] - cell[-2 * outward]) / 5;
    for (double *last = cell + outward; last != cell + FEWEST_GHOSTS * outward; last += outward) {
        last[outward] =
            4 * (last[0] + last[-2 * outward]) - 6 * last[-outward] - last[-3 * outward];
    }
}

static void mirror(double *cell, int64_t outward, double sign) {
    for (int depth = 0; depth < FEWEST_GHOSTS; depth++) {
        cell[(depth + 1) * outward] = sign * cell[-depth * outward];
    }
}

static void fill_wall(const Space *s, int side, Index cell, double t) {
    const Problem *p = s->d.p;
    const int last = diffused_count(p->equation) - 1;
    Index nearest = cell;
    for (int axis = 0; axis < p->grid.axes; axis++) {
        const int64_t n = p->grid.n[axis];
        nearest.of[axis] = problem_is_periodic(p, axis) ? (cell.of[axis] + n) % n
                                                        : clamp_index(cell.of[axis], 0, n - 1);
    }
    const Condition *wall = wall_at(p, side, nearest, t);
    Point point = boundary_point(&p->grid, side, nearest, t);
    const int64_t outward = side_outward(side) * s->diffused.stride[side / 2];
    // The viscosity comes last, and follows the quantity before it.
    for (int v = 0; wall && v <= last + 1; v++) {
        double *value = fields_at(&s->diffused, v, cell);
        const Formula *given = v <= last                 ? wall->state.field[v]
                               : wall->state.field[last] ? p->physics.viscosity
                                                         : NULL;
        if (wall->no_slip && (v < last || given)) {
            point.field[0] = given ? formula_value(given, &point) : 0;
            extrapolate(value, outward, point.field[0]);
        } else {
            mirror(value, outward, v == side / 2 ? -1 : 1);
        }
    }
}

static void share_the_work(const Space *s, const Fields *state, double t) {
    const Block *block = &s->d.block;
    const Box all = box_grown(block->box, block->axes, FEWEST_GHOSTS);
#pragma omp for
    for (int64_t n = 0; n < box_spans(all); n++) {
        const Span span = box_span(all, n);
        const Cells cells = fields_cells(state, span.first);
        const unsigned mode = isa_enter_kernel_mode();
        s->d.equation->load_diffused(&s->d.p->physics, &cells, span.count,
                                     fields_at(&s->diffused, 0, span.first), s->diffused.plane);
        isa_restore_mode(mode);
    }
    for (int side = 0; side < 2 * block->axes && s->d.equation->fields > 1; side++) {
        const int axis = side / 2;
        if (s->d.sealed[side] && block->neighbour[side] == NO_RANK) {
            const Box cells = box_with(all, axis, box_side(block->box, side).first[axis], 1);
#pragma omp for
            for (int64_t n = 0; n < box_size(cells); n++) {
                fill_wall(s, side, box_cell(cells, n), t);
            }
        }
    }
}

void find_diffused(const Space *s, const Fields *state, double t) {
#pragma omp parallel num_threads(s->threads)
    share_the_work(s, state, t);
}

Range diffusivity_range(const Space *s, const Fields *state) {
    const Box box = s->d.block.box;
    double ends[] = {-HUGE_VAL, -HUGE_VAL,
                     0}; // minus the lowest, the highest, and whether any is NaN
#pragma omp parallel for reduction(max : ends[:3]) num_threads(s->threads) if (s->threads > 1)
    for (int64_t n = 0; n < box_spans(box); n++) {
        const Span span = box_span(box, n);
        const Cells cells = fields_cells(state, span.first);
        FieldRow scratch;
        const Range found = s->d.equation->load_diffused(&s->d.p->physics, &cells, span.count,
                                                         scratch.field[0], ROW);
        ends[0] = fmax(ends[0], -found.low);
        ends[1] = fmax(ends[1], found.high);
        ends[2] = fmax(ends[2], !isfinite(range_length(found)));
    }
    ranks_max(s->ranks, ends, COUNT_OF(ends));
    return ends[2] > 0 ? (Range){(double)NAN, (double)NAN} : (Range){-ends[0], ends[1]};
}

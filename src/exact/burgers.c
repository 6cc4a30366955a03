#include "exact/burgers.h"

#include <math.h>
#include <stdlib.h>

// In the frame that moves with the mean of u0, a characteristic that has not met a shock travels
// less than a period. So three periods of starting points serve the middle one.
enum { PERIOD_NODES = 8192, NODES = 3 * PERIOD_NODES + 1, DEEPEST_SPLIT = 30 };

struct BurgersSolution {
    const Problem *p;
    double t, mean;
    double integral[NODES]; // of u0 - mean, from the first node
    int hull_size;
    int hull[NODES]; // the nodes on the lower convex hull of the potential: the possible minimisers
};

static double period_of(const BurgersSolution *b) {
    return range_length(b->p->grid.extent[0]);
}

// Places are measured from the left end of the domain.
static double node(const BurgersSolution *b, int index) {
    return period_of(b) * (index - PERIOD_NODES) / PERIOD_NODES;
}

static double wrap(const BurgersSolution *b, double y) {
    return floored_modulo(y, period_of(b));
}

// u0 - mean; NaN where the initial data fail.
static double speed_at(const BurgersSolution *b, double y) {
    const Point point = {.position = {b->p->grid.extent[0].low + wrap(b, y)}};
    double u[MAX_FIELDS];
    Error ignored;
    return state_list_evaluate(&b->p->initial, &point, u, &ignored) ? u[0] - b->mean : (double)NAN;
}

typedef struct {
    Range span;
    double integral;
    bool rough;
    double roughness;
} Piece;

static Piece simpson(const BurgersSolution *b, double from, double to) {
    const double h = (to - from) / 4;
    double u[5];
    double size = 0;
    for (int i = 0; i < 5; i++) {
        u[i] = speed_at(b, from + i * h);
        size += fabs(u[i] + b->mean);
    }
    const double roughness = fabs(u[0] - 4 * u[1] + 6 * u[2] - 4 * u[3] + u[4]);
    return (Piece){{from, to},
                   h / 3 * (u[0] + 4 * u[1] + 2 * u[2] + 4 * u[3] + u[4]),
                   roughness > 1e-10 * size,
                   roughness};
}

// Closes in on a jump by halving only the rougher part, so no data can make it slow.
static double integrate(const BurgersSolution *b, double from, double to) {
    Piece piece = simpson(b, from, to);
    double settled = 0;
    for (int depth = 0; piece.rough && depth < DEEPEST_SPLIT; depth++) {
        const double middle = 0.5 * (piece.span.low + piece.span.high);
        const Piece halves[] = {simpson(b, piece.span.low, middle),
                                simpson(b, middle, piece.span.high)};
        const int rougher = halves[1].roughness > halves[0].roughness;
        settled += halves[1 - rougher].integral;
        piece = halves[rougher];
    }
    return settled + piece.integral;
}

// Of the potential y^2 / 2 + t integral(y), between two nodes. The minimiser for x is where the
// hull's slope passes x.
static double chord_slope(const BurgersSolution *b, int left, int right) {
    return 0.5 * (node(b, left) + node(b, right)) +
           b->t * (b->integral[right] - b->integral[left]) / (node(b, right) - node(b, left));
}

BurgersSolution *burgers_solve(const Problem *p, double t) {
    BurgersSolution *b = calloc(1, sizeof *b);
    if (!b) {
        return NULL;
    }
    b->p = p;
    b->t = t;
    for (int i = 0; i < PERIOD_NODES; i++) {
        b->integral[i + 1] = b->integral[i] + integrate(b, node(b, i), node(b, i + 1));
    }
    const double total = b->integral[PERIOD_NODES];
    if (!isfinite(total)) {
        free(b);
        return NULL;
    }
    b->mean = total / period_of(b);
    for (int i = 0; i < NODES; i++) {
        b->integral[i] = i < PERIOD_NODES ? b->integral[i] - total * i / PERIOD_NODES
                                          : b->integral[i - PERIOD_NODES];
        while (b->hull_size >= 2 &&
               chord_slope(b, b->hull[b->hull_size - 2], b->hull[b->hull_size - 1]) >=
                   chord_slope(b, b->hull[b->hull_size - 1], i)) {
            b->hull_size--;
        }
        b->hull[b->hull_size++] = i;
    }
    return b;
}

typedef struct {
    double speed, cost;
} Characteristic;

// The best characteristic to x from within two nodes of this one, by bisection.
static Characteristic trace(const BurgersSolution *b, int index, double x) {
    double low = node(b, index - 2);
    double high = node(b, index + 2);
    for (int i = 0; i < 44; i++) {
        const double y = 0.5 * (low + high);
        *(y + b->t * speed_at(b, y) < x ? &low : &high) = y;
    }
    // At a jump the two ends differ, and x lies in the fan between them.
    const double at_low = speed_at(b, low);
    const double at_high = speed_at(b, high);
    const double speed = fmax(fmin(at_low, at_high), fmin((x - low) / b->t, fmax(at_low, at_high)));
    const double integral = b->integral[index] + integrate(b, node(b, index), low);
    return (Characteristic){speed, 0.5 * (x - low) * (x - low) + b->t * integral};
}

double burgers_sample(const BurgersSolution *solution, double x) {
    const BurgersSolution *b = solution;
    x = wrap(b, x - b->p->grid.extent[0].low - b->mean * b->t);
    int low = 0;
    int high = b->hull_size - 1;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (chord_slope(b, b->hull[middle], b->hull[middle + 1]) < x) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    // A long edge of the hull is a shock, and the table is too coarse to tell its sides apart.
    Characteristic best = trace(b, b->hull[low], x);
    const double tie = 1e-13 * period_of(b) * period_of(b);
    for (int next = low - 1; next <= low + 1; next += 2) {
        if (next < 0 || next >= b->hull_size || abs(b->hull[next] - b->hull[low]) <= 4) {
            continue;
        }
        const Characteristic rival = trace(b, b->hull[next], x);
        if (rival.cost < best.cost - tie) {
            best = rival;
        } else if (rival.cost <= best.cost + tie) {
            best.speed = 0.5 * (best.speed + rival.speed); // on the shock itself
        }
    }
    return best.speed + b->mean;
}

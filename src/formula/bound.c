// Interval arithmetic (Moore 1966), which finds a pulse however narrow, where samples would not.
#include "formula/program.h"

#include <string.h>

static const Range everything = {-HUGE_VAL, HUGE_VAL};

static Range between(double a, double b) {
    return range_with(range_with(EMPTY_RANGE, a), b);
}

static bool holds(Range range, double value) {
    return range.low <= value && value <= range.high;
}

// Whether the range holds phase + n period for a whole n.
static bool meets(Range range, double phase, double period) {
    return floor((range.high - phase) / period) >= ceil((range.low - phase) / period);
}

static Range magnitude(Range a) {
    return range_with(between(fabs(a.low), fabs(a.high)), holds(a, 0) ? 0 : fabs(a.low));
}

// 1 where the value is not 0.
static Range truth(Range a) {
    return (Range){!holds(a, 0), a.low != 0 || a.high != 0};
}

// For an operation that is monotone in each operand.
static Range corners(Operation operation, Range a, Range b) {
    return range_union(between(operate(operation, NULL, a.low, b.low, 0),
                               operate(operation, NULL, a.low, b.high, 0)),
                       between(operate(operation, NULL, a.high, b.low, 0),
                               operate(operation, NULL, a.high, b.high, 0)));
}

static Range bound_call(const Function *function, Range a) {
    if (range_length(function->domain) > 0) {
        a = (Range){fmax(a.low, function->domain.low), fmin(a.high, function->domain.high)};
    }
    a = function->trend == EVEN ? magnitude(a) : a;
    const Range ends = between(function->call(a.low), function->call(a.high));
    if (function->trend == SINE || function->trend == COSINE) {
        const double crest = function->trend == SINE ? PI / 2 : 0;
        return (Range){meets(a, crest + PI, 2 * PI) ? -1 : ends.low,
                       meets(a, crest, 2 * PI) ? 1 : ends.high};
    }
    return function->trend == TANGENT && meets(a, PI / 2, PI) ? everything : ends;
}

static Range bound_power(Range a, Range b) {
    const bool whole = b.low == b.high && b.low == floor(b.low);
    if (!whole) {
        return corners(OP_POWER, (Range){fmax(a.low, 0), fmax(a.high, 0)}, b);
    }
    if (fmod(b.low, 2) == 0) {
        return corners(OP_POWER, magnitude(a), b);
    }
    return b.low < 0 && holds(a, 0) ? everything : corners(OP_POWER, a, b);
}

static Range bound_operation(const Instruction *i, Range a, Range b, Range c) {
    switch (i->operation) {
    case OP_NEGATE:
        return (Range){-a.high, -a.low};
    case OP_ABS:
        return magnitude(a);
    case OP_SQUARE:
        return corners(OP_SQUARE, magnitude(a), a);
    case OP_ROOT:
    case OP_CALL:
        return bound_call(i->function, a);
    case OP_DIVIDE:
        return holds(b, 0) ? everything : corners(OP_DIVIDE, a, b);
    case OP_POWER:
        return bound_power(a, b);
    case OP_HYPOT:
        return corners(OP_HYPOT, magnitude(a), magnitude(b));
    case OP_ATAN2:
        return holds(a, 0) && b.low <= 0 ? (Range){-PI, PI} : corners(OP_ATAN2, a, b);
    case OP_MOD:
        return b.low == b.high && floor(a.low / b.low) == floor(a.high / b.low)
                   ? corners(OP_MOD, a, b)
                   : range_with(b, 0);
    case OP_EQUAL:
    case OP_UNEQUAL: {
        const Range differ = truth(corners(OP_SUBTRACT, a, b));
        return i->operation == OP_UNEQUAL ? differ : (Range){1 - differ.high, 1 - differ.low};
    }
    case OP_AND:
    case OP_OR:
        return corners(i->operation, truth(a), truth(b));
    case OP_CHOOSE:
        return range_union(truth(a).high > 0 ? b : c, truth(a).low > 0 ? b : c);
    default:
        return corners(i->operation, a, b);
    }
}

Range formula_bound(const Formula *formula, const Region *region) {
    Range stack[DEEPEST_STACK + 2];
    memset(stack, 0, (size_t)(formula->depth + 2) * sizeof *stack);
    Range *top = stack;
    for (const Instruction *i = formula->program; i < formula->program + formula->length; i++) {
        top -= operand_count(i->operation);
        const Range result = i->operation == OP_CONSTANT ? (Range){i->constant, i->constant}
                             : i->operation == OP_VARIABLE
                                 ? region->variable[i->variable]
                                 : bound_operation(i, top[0], top[1], top[2]);
        *top++ = result.low <= result.high ? result : everything;
    }
    return stack[0];
}

Region region_at(const Point *point) {
    Region region;
    for (int v = 0; v < VARIABLE_COUNT; v++) {
        region.variable[v] = (Range){point->variable[v], point->variable[v]};
    }
    return region;
}

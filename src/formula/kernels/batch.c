// A formula at many points: each operation is one loop over all of them.
#include "base/simd.h"
#include "formula/program.h"

// An entry of the stack: an array, or if that is NULL, one value for all points.
typedef struct {
    const double *lanes;
    double common;
} Operand;

// A common operand stays in a register.
KERNEL void operate_on_lanes(Operation operation, const Function *function, const Operand *s,
                             int count, double *out) {
    const double *a = s[0].lanes;
    const double *b = s[operand_count(operation) > 1].lanes;
    const double first = s[0].common;
    const double second = s[1].common;
    if (a && b) {
        VECTOR_LOOP
        for (int m = 0; m < count; m++) {
            out[m] = operate(operation, function, a[m], b[m], 0);
        }
    } else if (a) {
        VECTOR_LOOP
        for (int m = 0; m < count; m++) {
            out[m] = operate(operation, function, a[m], second, 0);
        }
    } else if (b) {
        VECTOR_LOOP
        for (int m = 0; m < count; m++) {
            out[m] = operate(operation, function, first, b[m], 0);
        }
    }
}

static const double *spread(Operand operand, int count, double *room) {
    for (int m = 0; !operand.lanes && m < count; m++) {
        room[m] = operand.common;
    }
    return operand.lanes ? operand.lanes : room;
}

static void choose(const Operand *s, int count, double room[][LANES], double *out) {
    const double *condition = spread(s[0], count, room[0]);
    const double *yes = spread(s[1], count, room[1]);
    const double *no = spread(s[2], count, room[2]);
    VECTOR_LOOP
    for (int m = 0; m < count; m++) {
        out[m] = operate(OP_CHOOSE, NULL, condition[m], yes[m], no[m]);
    }
}

// A loop of its own for each cheap operation, so that it is vectorised.
static void operate_on_batch(const Instruction *i, const Operand *s, int count,
                             double room[][LANES], double *out) {
#define SPECIALISE(operation)                                                                      \
    case operation:                                                                                \
        operate_on_lanes(operation, NULL, s, count, out);                                          \
        break
    switch (i->operation) {
        SPECIALISE(OP_NEGATE);
        SPECIALISE(OP_SQUARE);
        SPECIALISE(OP_ABS);
        SPECIALISE(OP_ROOT);
        SPECIALISE(OP_ADD);
        SPECIALISE(OP_SUBTRACT);
        SPECIALISE(OP_MULTIPLY);
        SPECIALISE(OP_DIVIDE);
        SPECIALISE(OP_MIN);
        SPECIALISE(OP_MAX);
        SPECIALISE(OP_LESS);
        SPECIALISE(OP_MORE);
        SPECIALISE(OP_AT_MOST);
        SPECIALISE(OP_AT_LEAST);
    case OP_CALL:
        operate_on_lanes(OP_CALL, i->function, s, count, out);
        break;
    case OP_CHOOSE:
        choose(s, count, room, out);
        break;
    default:
        operate_on_lanes(i->operation, i->function, s, count, out);
    }
}

// What is common to all points is computed once.
BatchRunner ISA_NAME(run_formula);
void ISA_NAME(run_formula)(const Formula *formula, const Points *points, int first, int count,
                           double *values) {
    _Alignas(64) double room[DEEPEST_BATCH][LANES];
    Operand stack[DEEPEST_BATCH + 2];
    const Instruction *last = formula->program + formula->length - 1;
    int top = 0;
    memset(stack, 0, (size_t)(formula->depth + 2) * sizeof *stack);
    for (const Instruction *i = formula->program; i <= last; i++, top++) {
        const int operands = operand_count(i->operation);
        top -= operands;
        Operand *s = &stack[top];
        if (i->operation == OP_CONSTANT) {
            *s = (Operand){NULL, i->constant};
        } else if (i->operation == OP_VARIABLE) {
            const double *lanes = points->variable[i->variable];
            *s = (Operand){lanes ? lanes + first : NULL, points->common.variable[i->variable]};
        } else if (!s[0].lanes && !s[operands / 2].lanes && !s[operands - 1].lanes) {
            s->common = operate(i->operation, i->function, s[0].common, s[1].common, s[2].common);
        } else {
            double *out = i == last ? values + first : room[top];
            operate_on_batch(i, s, count, room + top, out);
            s->lanes = out;
        }
    }
    if (!stack[0].lanes) {
        spread(stack[0], count, values + first);
    } else if (formula->length == 1) { // a bare variable; any operation has written the values
        memcpy(values + first, stack[0].lanes, (size_t)count * sizeof *values);
    }
}

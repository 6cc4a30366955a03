#include "formula/formula.h"

#include "base/simd.h"
#include "formula/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

bool formula_compile(const char *key, const char *text, const Scope *scope, Formula **formula,
                     Error *error) {
    Formula *made = malloc(sizeof *made);
    if (!made) {
        return OUT_OF_MEMORY(error);
    }
    *made = (Formula){.key = strdup(key), .text = strdup(text), .axes = scope->axes};
    if (((made->key && made->text) || OUT_OF_MEMORY(error)) && formula_parse(made, scope, error) &&
        (formula_varies(made) || isfinite(made->program->constant) ||
         BAD_INPUT(error, "the value is not finite"))) {
        *formula = made;
        return true;
    }
    formula_free(made);
    return FAIL_WITHIN(error, "%s: \"%.120s%s\"", key, text, strlen(text) > 120 ? "..." : "");
}

void formula_free(Formula *formula) {
    if (formula) {
        free(formula->program);
        free(formula->text);
        free(formula->key);
        free(formula);
    }
}

double formula_value(const Formula *formula, const Point *point) {
    double stack[DEEPEST_STACK + 2];
    memset(stack, 0, (size_t)(formula->depth + 2) * sizeof *stack);
    double *top = stack;
    for (const Instruction *i = formula->program; i < formula->program + formula->length; i++) {
        top -= operand_count(i->operation);
        *top = i->operation == OP_CONSTANT ? i->constant
               : i->operation == OP_VARIABLE
                   ? point->variable[i->variable]
                   : operate(i->operation, i->function, top[0], top[1], top[2]);
        top++;
    }
    return stack[0];
}

enum { LANES = 128, DEEPEST_BATCH = 24 };

// An entry of the stack: an array, or if that is NULL, one value for all points.
typedef struct {
    const double *lanes;
    double common;
} Operand;

KERNEL void operate_on_lanes(Operation operation, const Function *function,
                             const double *const operands[3], int count, double *out) {
    const double *a = operands[0];
    const double *b = operands[1];
    const double *c = operands[2];
    VECTOR_LOOP
    for (int m = 0; m < count; m++) {
        out[m] = operate(operation, function, a[m], b[m], c[m]);
    }
}

// A loop of its own for each cheap operation, so that it is vectorised.
static void operate_on_batch(const Instruction *i, const double *const operands[3], int count,
                             double *out) {
#define SPECIALISE(operation)                                                                      \
    case operation:                                                                                \
        operate_on_lanes(operation, NULL, operands, count, out);                                   \
        break
    switch (i->operation) {
        SPECIALISE(OP_NEGATE);
        SPECIALISE(OP_SQUARE);
        SPECIALISE(OP_ABS);
        SPECIALISE(OP_ADD);
        SPECIALISE(OP_SUBTRACT);
        SPECIALISE(OP_MULTIPLY);
        SPECIALISE(OP_DIVIDE);
        SPECIALISE(OP_CHOOSE);
    default:
        operate_on_lanes(i->operation, i->function, operands, count, out);
    }
}

static const double *spread(Operand operand, int count, double *room) {
    for (int m = 0; !operand.lanes && m < count; m++) {
        room[m] = operand.common;
    }
    return operand.lanes ? operand.lanes : room;
}

// What is common to all points is computed once.
static void run_batch(const Formula *formula, const Points *points, int first, int count,
                      double *values) {
    double room[DEEPEST_BATCH][LANES];
    Operand stack[DEEPEST_BATCH + 2] = {{0}};
    int top = 0;
    for (const Instruction *i = formula->program; i < formula->program + formula->length; i++) {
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
            const double *lanes[3];
            for (int n = 0; n < 3; n++) {
                lanes[n] = n == 0 || n < operands ? spread(s[n], count, room[top + n]) : lanes[0];
            }
            operate_on_batch(i, lanes, count, room[top]);
            s->lanes = room[top];
        }
        top++;
    }
    memcpy(values + first, spread(stack[0], count, room[0]), (size_t)count * sizeof *values);
}

void formula_values(const Formula *formula, const Points *points, int count, double *values) {
    for (int first = 0; formula->depth <= DEEPEST_BATCH && first < count; first += LANES) {
        run_batch(formula, points, first, (int)min_index(LANES, count - first), values);
    }
    for (int m = 0; formula->depth > DEEPEST_BATCH && m < count; m++) {
        const Point point = points_at(points, m);
        values[m] = formula_value(formula, &point);
    }
}

Point points_at(const Points *points, int index) {
    Point point = points->common;
    for (int v = 0; v < VARIABLE_COUNT; v++) {
        point.variable[v] = points->variable[v] ? points->variable[v][index] : point.variable[v];
    }
    return point;
}

bool formula_evaluate(const Formula *formula, const Point *point, double *value, Error *error) {
    *value = formula_varies(formula) ? formula_value(formula, point) : formula->program->constant;
    return isfinite(*value) || BAD_INPUT(error, "%s: \"%.120s\" is not finite at %s", formula->key,
                                         formula->text, point_text(point, formula->axes).text);
}

bool formula_equals(const Formula *a, const Formula *b) {
    return a && b ? strcmp(a->text, b->text) == 0 : a == b;
}

bool formula_is_plain(const Formula *formula) {
    return !formula_varies(formula) && !formula->uses_constant;
}

bool formula_varies(const Formula *formula) {
    return formula->variables != 0;
}

bool formula_uses(const Formula *formula, int variable) {
    return formula->variables >> variable & 1;
}

bool formula_uses_time(const Formula *formula) {
    return formula_uses(formula, VARIABLE_T);
}

bool formula_uses_fields(const Formula *formula) {
    return formula->variables >> VARIABLE_FIELD != 0;
}

PointText place_text(const Point *point, int axes) {
    PointText result = {""};
    for (int axis = 0; axis < axes; axis++) {
        const size_t used = strlen(result.text);
        snprintf(result.text + used, sizeof result.text - used, "%s%s = %.9g", axis ? ", " : "",
                 axis_name(axis), point->position[axis]);
    }
    return result;
}

PointText point_text(const Point *point, int axes) {
    PointText result;
    snprintf(result.text, sizeof result.text, "%.90s, t = %.9g", place_text(point, axes).text,
             point->t);
    return result;
}

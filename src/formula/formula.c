#include "formula/formula.h"

#include "formula/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

ISA_DECLARE(BatchRunner, run_formula);

bool formula_compile(const char *key, const char *text, const Scope *scope, Formula **formula,
                     Error *error) {
    Formula *made = malloc(sizeof *made);
    if (!made) {
        return OUT_OF_MEMORY(error);
    }
    static BatchRunner *const runners[ISA_COUNT] = ISA_TABLE(run_formula);
    Isa isa = ISA_BASELINE;
    isa_select(&isa, &(Error){0}); // all give the same values
    *made = (Formula){
        .run = runners[isa], .key = strdup(key), .text = strdup(text), .axes = scope->axes};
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

void formula_values(const Formula *formula, const Points *points, int count, double *values) {
    for (int first = 0; formula->depth <= DEEPEST_BATCH && first < count; first += LANES) {
        formula->run(formula, points, first, (int)min_index(LANES, count - first), values);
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

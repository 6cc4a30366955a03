// Formulas from a case file, compiled by muparser.
#pragma once

#include "base/common.h"
#include "base/error.h"

// The names that a formula may use, beside pi and e. Zero values are not offered.
typedef struct {
    int axes;                 // 1: x and t; 2: y as well
    double spacing[MAX_AXES]; // dx, dy
    double gamma;
    int field_count; // for source terms
    const char *const *fields;
} Scope;

typedef struct {
    double position[MAX_AXES];
    double t;
    double field[MAX_FIELDS];
} Point;

enum { FORMULA_LENGTH_LIMIT = 10000, FORMULA_DEPTH_LIMIT = 100 };

// One formula must not be evaluated by two threads at once: give each its own copy.
typedef struct Formula Formula;

// `key` names the formula in messages.
bool formula_compile(const char *key, const char *text, const Scope *scope, Formula **formula,
                     Error *error);
bool formula_copy(const Formula *original, Formula **copy, Error *error);
void formula_free(Formula *formula);

// Fails, naming the point, unless the value is finite.
bool formula_evaluate(const Formula *formula, const Point *point, double *value, Error *error);

bool formula_is_plain(const Formula *formula); // uses no name from its scope
bool formula_varies(const Formula *formula);   // with place, time or a field
bool formula_uses_time(const Formula *formula);

// "x = 0.5, y = 1, t = 0"
typedef struct {
    char text[96];
} PointText;

PointText point_text(const Point *point, int axes);

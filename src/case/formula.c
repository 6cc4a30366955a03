#include "case/formula.h"

#include "case/formula_syntax.h"

#include <math.h>
#include <muParserDLL.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

struct Formula {
    char *key, *text;
    Scope scope;
    FormulaUses uses;
    double value;            // if it does not vary
    muParserHandle_t parser; // otherwise
    Point *arguments;        // where the parser reads its variables
};

// The result has the divisor's sign, so that mod(x - t, 2) is periodic through zero.
static double floored_modulo(double x, double period) {
    return x - period * floor(x / period);
}

static double sign_of(double x) {
    return (x > 0) - (x < 0);
}

static void define_names(muParserHandle_t parser, const Scope *scope, Point *arguments) {
    mupDefineConst(parser, "pi", PI); // muparser's own _pi has 13 digits
    mupDefineConst(parser, "e", exp(1.0));
    mupDefineConst(parser, "dx", scope->spacing[0]);
    mupDefineConst(parser, "dy", scope->spacing[1]);
    mupDefineConst(parser, "gamma", scope->gamma);
    mupDefineVar(parser, "x", &arguments->position[0]);
    mupDefineVar(parser, "y", &arguments->position[1]);
    mupDefineVar(parser, "t", &arguments->t);
    for (int f = 0; f < scope->field_count; f++) {
        mupDefineVar(parser, scope->fields[f], &arguments->field[f]);
    }
    mupDefineFun1(parser, "log", log, true);
    mupDefineFun1(parser, "floor", floor, true);
    mupDefineFun1(parser, "ceil", ceil, true);
    mupDefineFun1(parser, "erf", erf, true);
    mupDefineFun1(parser, "sgn", sign_of, true);
    mupDefineFun2(parser, "pow", pow, true);
    mupDefineFun2(parser, "hypot", hypot, true);
    mupDefineFun2(parser, "mod", floored_modulo, true);
}

static bool start_parser(Formula *formula, const char *expression, Error *error) {
    formula->arguments = calloc(1, sizeof *formula->arguments);
    formula->parser = formula->arguments ? mupCreate(muBASETYPE_FLOAT) : NULL;
    if (!formula->parser) {
        return OUT_OF_MEMORY(error);
    }
    define_names(formula->parser, &formula->scope, formula->arguments);
    mupSetExpr(formula->parser, expression);
    formula->value = mupEval(formula->parser);
    if (mupError(formula->parser)) {
        return BAD_INPUT(error, "%s", mupGetErrorMsg(formula->parser));
    }
    if (!formula_varies(formula)) {
        mupRelease(formula->parser);
        formula->parser = NULL;
    }
    return true;
}

static bool compile(Formula *formula, Error *error) {
    Text expression = {0};
    bool ok = formula_translate(formula->text, &formula->scope, &expression, &formula->uses, error);
    if (ok && formula->uses.literal) {
        formula->value = strtod(text_string(&expression), NULL);
    } else if (ok) {
#pragma omp critical(muparser) // its C interface builds messages in one static buffer
        ok = start_parser(formula, text_string(&expression), error);
    }
    text_free(&expression);
    if (ok && !formula_varies(formula) && !isfinite(formula->value)) {
        return BAD_INPUT(error, "the value is not finite");
    }
    return ok;
}

bool formula_compile(const char *key, const char *text, const Scope *scope, Formula **formula,
                     Error *error) {
    Formula *made = malloc(sizeof *made);
    if (!made) {
        return OUT_OF_MEMORY(error);
    }
    *made = (Formula){.key = strdup(key), .text = strdup(text), .scope = *scope};
    if (made->key && made->text ? compile(made, error) : OUT_OF_MEMORY(error)) {
        *formula = made;
        return true;
    }
    formula_free(made);
    return FAIL_WITHIN(error, "%s: \"%.120s%s\"", key, text, strlen(text) > 120 ? "..." : "");
}

bool formula_copy(const Formula *original, Formula **copy, Error *error) {
    return formula_compile(original->key, original->text, &original->scope, copy, error);
}

void formula_free(Formula *formula) {
    if (formula) {
        if (formula->parser) {
            mupRelease(formula->parser);
        }
        free(formula->arguments);
        free(formula->text);
        free(formula->key);
        free(formula);
    }
}

bool formula_evaluate(const Formula *formula, const Point *point, double *value, Error *error) {
    if (!formula->parser) {
        *value = formula->value;
        return true;
    }
    *formula->arguments = *point;
    *value = mupEval(formula->parser);
    return isfinite(*value) ||
           BAD_INPUT(error, "%s: \"%.120s\" is not finite at %s", formula->key, formula->text,
                     point_text(point, formula->scope.axes).text);
}

bool formula_is_plain(const Formula *formula) {
    return !formula_varies(formula) && !formula->uses.parameter;
}

bool formula_varies(const Formula *formula) {
    return formula->uses.variable;
}

bool formula_uses_time(const Formula *formula) {
    return formula->uses.time;
}

PointText point_text(const Point *point, int axes) {
    PointText result;
    if (axes == 2) {
        snprintf(result.text, sizeof result.text, "x = %.9g, y = %.9g, t = %.9g",
                 point->position[0], point->position[1], point->t);
    } else {
        snprintf(result.text, sizeof result.text, "x = %.9g, t = %.9g", point->position[0],
                 point->t);
    }
    return result;
}

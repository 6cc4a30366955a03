// A formula as a program for a stack machine, and what each operation means.
#pragma once

#include "base/isa.h"
#include "formula/formula.h"

#include <math.h>

// Ordered by their number of operands.
typedef enum {
    OP_CONSTANT,
    OP_VARIABLE,
    OP_NEGATE,
    OP_SQUARE,
    OP_ABS,
    OP_ROOT,
    OP_CALL,
    OP_ADD,
    OP_SUBTRACT,
    OP_MULTIPLY,
    OP_DIVIDE,
    OP_POWER,
    OP_MIN,
    OP_MAX,
    OP_MOD,
    OP_HYPOT,
    OP_ATAN2,
    OP_LESS,
    OP_AT_MOST,
    OP_MORE,
    OP_AT_LEAST,
    OP_EQUAL,
    OP_UNEQUAL,
    OP_AND,
    OP_OR,
    OP_CHOOSE,
} Operation;

// How a function's range follows from that of its argument.
typedef enum { MONOTONE, EVEN, SINE, COSINE, TANGENT } Trend;

typedef struct {
    const char *name;
    Operation operation;
    double (*call)(double); // for OP_CALL, with the rest
    Trend trend;
    Range domain; // empty: all numbers
} Function;

typedef struct {
    Operation operation;
    int variable;
    double constant;
    const Function *function;
} Instruction;

enum { LONGEST_PROGRAM = 10 * FORMULA_LENGTH_LIMIT, DEEPEST_STACK = FORMULA_LENGTH_LIMIT / 2 + 1 };

enum { LANES = 256, DEEPEST_BATCH = 24 };

// For points [first, first + count), which are at most LANES, of a formula that is no deeper than
// that.
typedef void BatchRunner(const Formula *formula, const Points *points, int first, int count,
                         double *values);

struct Formula {
    BatchRunner *run;
    char *key, *text;
    int axes;
    bool uses_constant; // of its scope
    unsigned variables; // a bit for each that it uses
    int length, depth;  // of the program, and of its stack
    Instruction *program;
};

// Fills in the program from the text.
bool formula_parse(Formula *formula, const Scope *scope, Error *error);

static inline int operand_count(Operation operation) {
    return (operation >= OP_NEGATE) + (operation >= OP_ADD) + (operation >= OP_CHOOSE);
}

// Unlike fmin and fmax, min and max pass a NaN on.
static inline __attribute__((always_inline)) double
operate(Operation operation, const Function *function, double a, double b, double c) {
    switch (operation) {
    case OP_NEGATE:
        return -a;
    case OP_SQUARE:
        return a * a;
    case OP_ABS:
        return fabs(a);
    case OP_ROOT:
        return sqrt(a);
    case OP_CALL:
        return function->call(a); // NOLINT(clang-analyzer-core.NullDereference): a call has one
    case OP_ADD:
        return a + b;
    case OP_SUBTRACT:
        return a - b;
    case OP_MULTIPLY:
        return a * b;
    case OP_DIVIDE:
        return a / b;
    case OP_POWER:
        return pow(a, b);
    case OP_MIN:
        return a < b || isnan(a) ? a : b;
    case OP_MAX:
        return a > b || isnan(a) ? a : b;
    case OP_MOD:
        return floored_modulo(a, b);
    case OP_HYPOT:
        return hypot(a, b);
    case OP_ATAN2:
        return atan2(a, b);
    case OP_LESS:
        return a < b;
    case OP_AT_MOST:
        return a <= b;
    case OP_MORE:
        return a > b;
    case OP_AT_LEAST:
        return a >= b;
    case OP_EQUAL:
        return a == b;
    case OP_UNEQUAL:
        return a != b;
    case OP_AND:
        return a != 0 && b != 0;
    case OP_OR:
        return a != 0 || b != 0;
    case OP_CHOOSE:
        return a != 0 ? b : c;
    default:
        return (double)NAN;
    }
}

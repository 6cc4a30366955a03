// Reads a formula as people type it, by recursive descent, and refuses what is ambiguous.
#include "base/names.h"
#include "formula/program.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_"
#define SPACES " \t\r\n"

static double sign_of(double x) {
    return x > 0 ? 1 : x < 0 ? -1 : x;
}

#define CALL(spelling, function) .name = (spelling), .operation = OP_CALL, .call = (function)

static const Function functions[] = {
    {CALL("sin", sin), .trend = SINE},
    {CALL("cos", cos), .trend = COSINE},
    {CALL("tan", tan), .trend = TANGENT},
    {CALL("asin", asin), .domain = {-1, 1}},
    {CALL("acos", acos), .domain = {-1, 1}},
    {CALL("atan", atan)},
    {CALL("sinh", sinh)},
    {CALL("cosh", cosh), .trend = EVEN},
    {CALL("tanh", tanh)},
    {CALL("asinh", asinh)},
    {CALL("acosh", acosh), .domain = {1, HUGE_VAL}},
    {CALL("atanh", atanh), .domain = {-1, 1}},
    {CALL("exp", exp)},
    {CALL("log", log), .domain = {0, HUGE_VAL}},
    {CALL("ln", log), .domain = {0, HUGE_VAL}},
    {CALL("log2", log2), .domain = {0, HUGE_VAL}},
    {CALL("log10", log10), .domain = {0, HUGE_VAL}},
    {.name = "sqrt", .operation = OP_ROOT, .call = sqrt, .domain = {0, HUGE_VAL}},
    {CALL("sign", sign_of)},
    {CALL("sgn", sign_of)},
    {CALL("floor", floor)},
    {CALL("ceil", ceil)},
    {CALL("erf", erf)},
    {.name = "abs", .operation = OP_ABS},
    {.name = "min", .operation = OP_MIN},
    {.name = "max", .operation = OP_MAX},
    {.name = "pow", .operation = OP_POWER},
    {.name = "mod", .operation = OP_MOD},
    {.name = "hypot", .operation = OP_HYPOT},
    {.name = "atan2", .operation = OP_ATAN2},
};

typedef enum { EITHER, BOTH, COMPARISON, SUM, PRODUCT, POWER } Binding; // loosest first

typedef struct {
    const char *spelling;
    Operation operation;
    Binding binding;
} Infix;

// Longer spellings come first. The escaped ones are what word processors make of - * <= >=.
static const Infix infixes[] = {
    {"**", OP_POWER, POWER},
    {"^", OP_POWER, POWER},
    {"*", OP_MULTIPLY, PRODUCT},
    {"\u00D7", OP_MULTIPLY, PRODUCT},
    {"/", OP_DIVIDE, PRODUCT},
    {"+", OP_ADD, SUM},
    {"-", OP_SUBTRACT, SUM},
    {"\u2212", OP_SUBTRACT, SUM},
    {"<=", OP_AT_MOST, COMPARISON},
    {"\u2264", OP_AT_MOST, COMPARISON},
    {">=", OP_AT_LEAST, COMPARISON},
    {"\u2265", OP_AT_LEAST, COMPARISON},
    {"<", OP_LESS, COMPARISON},
    {">", OP_MORE, COMPARISON},
    {"==", OP_EQUAL, COMPARISON},
    {"!=", OP_UNEQUAL, COMPARISON},
    {"&&", OP_AND, BOTH},
    {"and", OP_AND, BOTH},
    {"||", OP_OR, EITHER},
    {"or", OP_OR, EITHER},
};

typedef struct {
    const char *next;
    const Scope *scope;
    Formula *formula;
    int nesting, stacked, room, emitted;
    int visible; // definitions

    Error *error;
} Parser;

typedef struct {
    char text[64];
    size_t length;
} Word;

static bool parse_choice(Parser *p);
static bool parse_infixes(Parser *p, Binding loosest);

static Word word_at(const char *text) {
    Word word = {.length = strspn(text, LETTERS) ? strspn(text, LETTERS DIGITS) : 0};
    snprintf(word.text, sizeof word.text, "%.*s", (int)word.length, text);
    return word;
}

static bool accept(Parser *p, const char *symbol) {
    p->next += strspn(p->next, SPACES);
    const bool found = strncmp(p->next, symbol, strlen(symbol)) == 0;
    p->next += found ? strlen(symbol) : 0;
    return found;
}

// Says why the text cannot go on as it does.
static bool unexpected(const Parser *p, const char *if_at_end) {
    switch (*p->next) {
    case '\0':
        return BAD_INPUT(p->error, "%s", if_at_end);
    case ',':
        return BAD_INPUT(p->error,
                         "unexpected comma; for a decimal comma write a point, as in 0.5");
    case '=':
        return BAD_INPUT(p->error, "a single \"=\" would assign; to compare write ==, <= or >=");
    default:
        return *p->next == ')' && p->nesting == 0
                   ? BAD_INPUT(p->error, "a \")\" has no \"(\"")
                   : BAD_INPUT(p->error, "cannot read the formula from \"%.12s\" on", p->next);
    }
}

// Appends an instruction, or if its operands are constants, their result.
static bool emit(Parser *p, Instruction made) {
    Formula *formula = p->formula;
    if (++p->emitted > LONGEST_PROGRAM || p->stacked >= DEEPEST_STACK) {
        return BAD_INPUT(p->error,
                         "with its parameters written out, it has more than %d operations",
                         LONGEST_PROGRAM);
    }
    if (formula->length == p->room) {
        p->room = 2 * p->room + 16;
        Instruction *grown = realloc(formula->program, (size_t)p->room * sizeof *grown);
        if (!grown) {
            return OUT_OF_MEMORY(p->error);
        }
        formula->program = grown;
    }
    const Instruction *end = formula->program + formula->length;
    if (made.operation == OP_POWER && end[-1].operation == OP_CONSTANT && end[-1].constant == 2) {
        formula->length--;
        p->stacked--;
        return emit(p, (Instruction){.operation = OP_SQUARE});
    }
    const int operands = operand_count(made.operation);
    double operand[3] = {0};
    bool known = operands > 0;
    for (int i = 0; i < operands; i++) {
        known = known && end[i - operands].operation == OP_CONSTANT;
        operand[i] = end[i - operands].constant;
    }
    if (known) {
        made = (Instruction){
            .constant = operate(made.operation, made.function, operand[0], operand[1], operand[2])};
        formula->length -= operands;
    }
    formula->program[formula->length++] = made;
    p->stacked += 1 - operands;
    formula->depth = (int)max_index(formula->depth, p->stacked);
    return true;
}

// What follows a "(": an expression, or the arguments of a function.
static bool parse_group(Parser *p, const Function *function) {
    if (++p->nesting > FORMULA_DEPTH_LIMIT) {
        return BAD_INPUT(p->error, "parentheses nest deeper than the limit of %d",
                         FORMULA_DEPTH_LIMIT);
    }
    const Instruction call = {function ? function->operation : OP_CALL, .function = function};
    const bool any_number = call.operation == OP_MIN || call.operation == OP_MAX;
    bool ok = parse_choice(p);
    if (any_number) {
        while (ok && accept(p, ",")) {
            ok = parse_choice(p) && emit(p, call);
        }
    } else if (ok && function) {
        ok = (operand_count(call.operation) == 1 ||
              ((accept(p, ",") || BAD_INPUT(p->error, "%s takes two arguments", function->name)) &&
               parse_choice(p))) &&
             emit(p, call);
    }
    ok = ok && (accept(p, ")") || unexpected(p, "a \"(\" has no \")\""));
    p->nesting--;
    return ok;
}

static bool parse_call(Parser *p, const char *name) {
    const char *names[COUNT_OF(functions)];
    for (int i = 0; i < COUNT_OF(functions); i++) {
        names[i] = functions[i].name;
    }
    int index = 0;
    return name_choose("function", name, names, COUNT_OF(functions), &index, p->error) &&
           parse_group(p, &functions[index]);
}

static bool parse_definition(Parser *p, int index) {
    Definition *definition = &p->scope->definitions[index];
    const Parser outer = *p;
    p->next = definition->text;
    p->visible = index;
    p->formula->uses_constant = definition->used = true;
    const bool ok =
        (++p->nesting <= FORMULA_DEPTH_LIMIT ||
         BAD_INPUT(p->error, "names nest deeper than the limit of %d", FORMULA_DEPTH_LIMIT)) &&
        parse_choice(p) && (*p->next == '\0' || unexpected(p, ""));
    p->next = outer.next;
    p->visible = outer.visible;
    p->nesting = outer.nesting;
    return ok || FAIL_WITHIN(p->error, "in %s", definition->name);
}

static bool parse_name(Parser *p, const char *name) {
    for (int i = p->visible - 1; i >= 0; i--) {
        if (strcmp(name, p->scope->definitions[i].name) == 0) {
            return parse_definition(p, i);
        }
    }

    // Folding the case of these two would give another quantity than the one meant.
    if (strcmp(name, "T") == 0 || strcmp(name, "E") == 0) {
        return BAD_INPUT(p->error, "\"%s\" is ambiguous: %s", name,
                         *name == 'T' ? "the time is t; for the final time write its value"
                                      : "Euler's number is e; energy is not a variable");
    }
    const Scope *scope = p->scope;
    enum { MOST_NAMES = CONSTANT_LIMIT + VARIABLE_COUNT + 2 + DEFINITION_LIMIT };
    const char *names[MOST_NAMES];
    Instruction meanings[MOST_NAMES];
    int count = 0;
    for (; count < scope->constant_count; count++) {
        names[count] = scope->constants[count].name;
        meanings[count] = (Instruction){.constant = scope->constants[count].value};
    }
    for (int v = 0; v < VARIABLE_FIELD + scope->field_count; v++) {
        if (v < scope->axes || (v == VARIABLE_T && scope->axes > 0) || v >= VARIABLE_FIELD) {
            names[count] = v < VARIABLE_T    ? axis_name(v)
                           : v == VARIABLE_T ? "t"
                                             : scope->fields[v - VARIABLE_FIELD];
            meanings[count++] = (Instruction){OP_VARIABLE, .variable = v};
        }
    }
    names[count] = "pi";
    meanings[count++] = (Instruction){.constant = PI};
    names[count] = "e";
    meanings[count++] = (Instruction){.constant = exp(1.0)};
    for (int i = 0; i < p->visible; i++) {
        names[count + i] = scope->definitions[i].name;
    }
    int index = 0;
    if (!name_choose("name", name, names, count + p->visible, &index, p->error)) {
        return false;
    }
    if (index >= count) {
        return parse_definition(p, index - count);
    }
    p->formula->uses_constant |= index < scope->constant_count;
    p->formula->variables |= (unsigned)(meanings[index].operation == OP_VARIABLE)
                             << meanings[index].variable;
    return emit(p, meanings[index]);
}

// strtod alone would also take "0x1p3", "inf" and "nan".
static size_t number_length(const char *text) {
    size_t length = strspn(text, DIGITS);
    size_t digits = length;
    if (text[length] == '.') {
        digits += strspn(text + length + 1, DIGITS);
        length = digits + 1;
    }
    if (digits > 0 && (text[length] == 'e' || text[length] == 'E')) {
        const size_t start = length + 1 + (text[length + 1] == '+' || text[length + 1] == '-');
        const size_t exponent = strspn(text + start, DIGITS);
        length = exponent ? start + exponent : length;
    }
    return digits ? length : 0;
}

// A sign binds more loosely than a power: -x^2 is -(x^2).
static bool parse_operand(Parser *p) {
    if (accept(p, "-") || accept(p, "\u2212")) {
        return parse_infixes(p, POWER) && emit(p, (Instruction){.operation = OP_NEGATE});
    }
    if (accept(p, "+")) {
        return parse_infixes(p, POWER);
    }
    if (accept(p, "(")) {
        return parse_group(p, NULL);
    }
    if (accept(p, "\u03C0")) {
        return emit(p, (Instruction){.constant = PI});
    }
    const char *start = p->next;
    p->next += number_length(start);
    if (p->next > start) {
        return emit(p, (Instruction){.constant = strtod(start, NULL)});
    }
    const Word word = word_at(start);
    if (word.length == 0) {
        return unexpected(p, "a number or a name is missing at the end");
    }
    p->next += word.length;
    return accept(p, "(") ? parse_call(p, word.text) : parse_name(p, word.text);
}

static const Infix *accept_infix(Parser *p, Binding loosest) {
    p->next += strspn(p->next, SPACES);
    const Word word = word_at(p->next);
    for (const Infix *infix = infixes; infix < infixes + COUNT_OF(infixes); infix++) {
        const size_t length = word.length ? word.length : strlen(infix->spelling);
        const bool found =
            word.length ? word_at(infix->spelling).length && name_equals(word.text, infix->spelling)
                        : strncmp(p->next, infix->spelling, length) == 0;
        if (found) {
            p->next += infix->binding >= loosest ? length : 0;
            return infix->binding >= loosest ? infix : NULL;
        }
    }
    return NULL;
}

// Powers group to the right, and the rest to the left.
static bool parse_infixes(Parser *p, Binding loosest) {
    bool ok = parse_operand(p);
    bool compared = false;
    for (const Infix *infix = NULL; ok && (infix = accept_infix(p, loosest)) != NULL;) {
        if (compared && infix->binding == COMPARISON) {
            return BAD_INPUT(p->error, "comparisons cannot be chained; for 0<x<1 write 0<x && x<1");
        }
        compared = infix->binding == COMPARISON;
        ok = parse_infixes(p, infix->binding == POWER ? POWER : infix->binding + 1) &&
             emit(p, (Instruction){.operation = infix->operation});
    }
    return ok;
}

static bool parse_choice(Parser *p) {
    return parse_infixes(p, EITHER) &&
           (!accept(p, "?") ||
            (parse_choice(p) && (accept(p, ":") || unexpected(p, "a \"?\" has no \":\"")) &&
             parse_choice(p) && emit(p, (Instruction){.operation = OP_CHOOSE})));
}

bool formula_parse(Formula *formula, const Scope *scope, Error *error) {
    const size_t length = strlen(formula->text);
    if (length > FORMULA_LENGTH_LIMIT) {
        return BAD_INPUT(error, "longer than the limit of %d characters", FORMULA_LENGTH_LIMIT);
    }

    Parser parser = {.next = formula->text,
                     .scope = scope,
                     .formula = formula,
                     .visible = scope->definition_count,
                     .error = error};
    return parse_choice(&parser) && (*parser.next == '\0' || unexpected(&parser, ""));
}

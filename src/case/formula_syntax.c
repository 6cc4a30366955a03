#include "case/formula_syntax.h"

#include "base/names.h"

#include <stdio.h>
#include <string.h>

#define DIGITS "0123456789"
#define LETTERS "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ"

static const char *const functions[] = {
    "sin",   "cos",   "tan",   "asin", "acos", "atan", "atan2", "sinh",  "cosh", "tanh",
    "asinh", "acosh", "atanh", "exp",  "log",  "ln",   "log2",  "log10", "sqrt", "abs",
    "sign",  "sgn",   "floor", "ceil", "erf",  "min",  "max",   "pow",   "mod",  "hypot",
};

typedef enum { NOTHING_SPECIAL, COMPARISON, NEW_CLAUSE } Role;

// Longer spellings come first. The escaped ones are what word processors make of - * pi <= >=.
static const struct {
    const char *typed, *meant;
    Role role;
} symbols[] = {
    {"**", "^", NOTHING_SPECIAL},     {"<=", "<=", COMPARISON},
    {">=", ">=", COMPARISON},         {"==", "==", COMPARISON},
    {"!=", "!=", COMPARISON},         {"&&", "&&", NEW_CLAUSE},
    {"||", "||", NEW_CLAUSE},         {"<", "<", COMPARISON},
    {">", ">", COMPARISON},           {"?", "?", NEW_CLAUSE},
    {":", ":", NEW_CLAUSE},           {",", ",", NEW_CLAUSE},
    {"+", "+", NOTHING_SPECIAL},      {"-", "-", NOTHING_SPECIAL},
    {"*", "*", NOTHING_SPECIAL},      {"/", "/", NOTHING_SPECIAL},
    {"^", "^", NOTHING_SPECIAL},      {"\u2212", "-", NOTHING_SPECIAL},
    {"\u00D7", "*", NOTHING_SPECIAL}, {"\u03C0", " pi ", NOTHING_SPECIAL},
    {"\u2264", "<=", COMPARISON},     {"\u2265", ">=", COMPARISON},
};

// One level of parentheses.
typedef struct {
    bool takes_commas; // the arguments of a function of several variables
    bool compared;     // the current clause already has a comparison
} Level;

typedef struct {
    const char *next;
    const Scope *scope;
    Text *out;
    FormulaUses *uses;
    Error *error;
    Level levels[FORMULA_DEPTH_LIMIT + 1];
    int depth;
    bool call_takes_commas; // the last token was such a function's name
} Scanner;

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

static bool is_literal(const char *text) {
    text += strspn(text, " ");
    text += *text == '-' || *text == '+';
    const size_t length = number_length(text);
    return length > 0 && text[length + strspn(text + length, " ")] == '\0';
}

static bool scan_function(Scanner *s, const char *name) {
    static const char *const of_several[] = {"atan2", "min", "max", "pow", "mod", "hypot"};
    int index = 0;
    if (!name_choose("function", name, functions, COUNT_OF(functions), &index, s->error)) {
        return false;
    }
    s->call_takes_commas = name_find(name, of_several, COUNT_OF(of_several)) >= 0;
    text_printf(s->out, " %s", functions[index]);
    s->next += strspn(s->next, " "); // muparser allows no space before the arguments
    return true;
}

static bool scan_value(Scanner *s, const char *name) {
    // Folding the case of these two would give another quantity than the one meant.
    if (strcmp(name, "T") == 0 || strcmp(name, "E") == 0) {
        return BAD_INPUT(s->error, "\"%s\" is ambiguous: %s", name,
                         *name == 'T' ? "the time is t; for the final time write its value"
                                      : "Euler's number is e; energy is not a variable");
    }
    const Scope *scope = s->scope;
    const char *names[8 + MAX_FIELDS] = {"pi", "e"};
    int count = 2;
    const int first_parameter = count;
    for (int axis = 0; axis < MAX_AXES && scope->spacing[axis] > 0; axis++) {
        names[count++] = axis == 0 ? "dx" : "dy";
    }
    if (scope->gamma > 0) {
        names[count++] = "gamma";
    }
    const int first_variable = count;
    if (scope->axes > 0) {
        names[count++] = "t";
        names[count++] = "x";
    }
    if (scope->axes > 1) {
        names[count++] = "y";
    }
    for (int f = 0; f < scope->field_count; f++) {
        names[count++] = scope->fields[f];
    }
    int index = 0;
    if (!name_choose("name", name, names, count, &index, s->error)) {
        return false;
    }
    s->uses->parameter |= index >= first_parameter && index < first_variable;
    s->uses->variable |= index >= first_variable;
    s->uses->time |= index == first_variable;
    text_printf(s->out, " %s ", names[index]);
    return true;
}

static bool scan_name(Scanner *s) {
    const size_t length = strspn(s->next, LETTERS DIGITS "_");
    char name[64];
    snprintf(name, sizeof name, "%.*s", (int)length, s->next);
    s->next += length;
    if (name_equals(name, "and") || name_equals(name, "or")) {
        s->levels[s->depth].compared = false;
        text_add(s->out, name_equals(name, "and") ? " && " : " || ");
        return true;
    }
    return s->next[strspn(s->next, " ")] == '(' ? scan_function(s, name) : scan_value(s, name);
}

static bool scan_parenthesis(Scanner *s) {
    if (*s->next == ')' && s->depth == 0) {
        return BAD_INPUT(s->error, "a \")\" has no \"(\"");
    }
    if (*s->next == ')') {
        s->depth--;
    } else if (s->depth == FORMULA_DEPTH_LIMIT) {
        return BAD_INPUT(s->error, "parentheses nest deeper than the limit of %d",
                         FORMULA_DEPTH_LIMIT);
    } else {
        s->levels[++s->depth] = (Level){.takes_commas = s->call_takes_commas};
        s->call_takes_commas = false;
    }
    text_add_char(s->out, *s->next++);
    return true;
}

static bool scan_symbol(Scanner *s) {
    Level *level = &s->levels[s->depth];
    if (*s->next == ',' && !level->takes_commas) {
        return BAD_INPUT(s->error,
                         "unexpected comma; for a decimal comma write a point, as in 0.5");
    }
    for (int i = 0; i < COUNT_OF(symbols); i++) {
        const size_t length = strlen(symbols[i].typed);
        if (strncmp(s->next, symbols[i].typed, length) != 0) {
            continue;
        }
        if (symbols[i].role == COMPARISON && level->compared) {
            return BAD_INPUT(s->error, "comparisons cannot be chained; for 0<x<1 write 0<x && x<1");
        }
        if (symbols[i].role != NOTHING_SPECIAL) {
            level->compared = symbols[i].role == COMPARISON;
        }
        text_add(s->out, symbols[i].meant);
        s->next += length;
        return true;
    }
    if (*s->next == '=') {
        return BAD_INPUT(s->error, "a single \"=\" would assign; to compare write ==, <= or >=");
    }
    return BAD_INPUT(s->error, "cannot read the formula from \"%.12s\" on", s->next);
}

static bool scan_token(Scanner *s) {
    const size_t number = number_length(s->next);
    if (number > 0) {
        text_add_bytes(s->out, s->next, number);
        s->next += number;
        return true;
    }
    if (strchr(" \t\r\n", *s->next)) {
        text_add_char(s->out, ' ');
        s->next++;
        return true;
    }
    if (strchr(LETTERS "_", *s->next)) {
        return scan_name(s);
    }
    return *s->next == '(' || *s->next == ')' ? scan_parenthesis(s) : scan_symbol(s);
}

bool formula_translate(const char *text, const Scope *scope, Text *expression, FormulaUses *uses,
                       Error *error) {
    Scanner scanner = {
        .next = text, .scope = scope, .out = expression, .uses = uses, .error = error};
    if (strlen(text) > FORMULA_LENGTH_LIMIT) {
        return BAD_INPUT(error, "longer than the limit of %d characters", FORMULA_LENGTH_LIMIT);
    }
    while (*scanner.next) {
        if (!scan_token(&scanner)) {
            return false;
        }
    }
    if (scanner.depth > 0) {
        return BAD_INPUT(error, "a \"(\" has no \")\"");
    }
    uses->literal = is_literal(text_string(expression));
    return text_check(expression, error);
}

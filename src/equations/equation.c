#include "equations/equation.h"

#include "base/names.h"

#include <string.h>

#define DECLARE(name) ISA_DECLARE(const EquationFamily, name);
#define DEFINE(name) {#name, ISA_TABLE(name)},
EQUATIONS(DECLARE)

static const struct {
    const char *name;
    const EquationFamily *family[ISA_COUNT];
} equations[EQUATION_COUNT] = {EQUATIONS(DEFINE)};

bool equation_choose(const char *name, EquationKind *kind, Error *error) {
    const char *names[EQUATION_COUNT];
    for (int i = 0; i < EQUATION_COUNT; i++) {
        names[i] = equations[i].name;
    }
    int index = 0;
    if (!name_choose("equation", name, names, EQUATION_COUNT, &index, error)) {
        return false;
    }
    *kind = (EquationKind)index;
    return true;
}

const char *equation_name(EquationKind kind) {
    return equations[kind].name;
}

const Equation *equation_for(const Physics *physics, Isa isa) {
    return &equations[physics->kind].family[isa]->in[physics->axes - 1];
}

bool equation_takes(EquationKind kind, const char *key) {
    const char *const *parameter = equations[kind].family[ISA_BASELINE]->parameters;
    while (*parameter && strcmp(*parameter, key) != 0) {
        parameter++;
    }
    return *parameter != NULL;
}

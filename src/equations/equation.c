#include "equations/equation.h"

#include "base/names.h"

ISA_DECLARE(const EquationFamily, advection);
ISA_DECLARE(const EquationFamily, burgers);
ISA_DECLARE(const EquationFamily, euler);

static const struct {
    const char *name;
    const EquationFamily *family[ISA_COUNT];
} equations[EQUATION_COUNT] = {
    [EQUATION_ADVECTION] = {"advection", ISA_TABLE(advection)},
    [EQUATION_BURGERS] = {"burgers", ISA_TABLE(burgers)},
    [EQUATION_EULER] = {"euler", ISA_TABLE(euler)},
};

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

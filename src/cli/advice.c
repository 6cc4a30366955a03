#include "cli/advice.h"

#include "cli/console.h"

#include <string.h>

// Returns whether it warned.
static bool warn_of_courant(const Case *c, double courant) {
    if (courant <= 1 + 1e-9) {
        return false;
    }
    if (c->cfl > 1) {
        console_say("warning", "CFL=%g is above 1, so the run may be unstable", c->cfl);
    } else {
        console_say("warning",
                    "%s=%g implies a CFL number of %.3g, above 1, so the run may be unstable",
                    c->dt > 0 ? "dt" : "alpha", c->dt > 0 ? c->dt : c->alpha, courant);
    }
    return true;
}

static bool blows_through_wall(const Case *c) {
    for (int side = 0; c->physics.kind == EQUATION_ADVECTION && side < SIDE_COUNT; side++) {
        if (side_has(&c->sides[side], BC_WALL) && c->physics.velocity[side / 2] != 0) {
            return true;
        }
    }
    return false;
}

void warn_of_settings(const Case *c, Vitals vitals, Warned *warned) {
    warned->courant = warned->courant || warn_of_courant(c, vitals.courant);
    // The margin lets a smooth solution overshoot a bound that is exact.
    if (!warned->alpha && c->alpha_kind == ALPHA_FIXED && vitals.fastest > 1.05 * c->alpha) {
        console_say(
            "warning",
            "alpha=%g is below the fastest wave speed, %.3g, so the splitting is not upwind",
            c->alpha, vitals.fastest);
        warned->alpha = true;
    }
    // See "Choosing alpha" in docs/method.md.
    if (!warned->contrast && c->alpha_kind == ALPHA_GLOBAL && vitals.temperature_ratio > 1e7) {
        console_say("warning",
                    "the temperature varies by a factor of %.0e, so alpha=global will smear fronts "
                    "far into the cold gas; use alpha=local",
                    vitals.temperature_ratio);
        warned->contrast = true;
    }
    if (!warned->encoding && c->guessed_encoding) {
        console_say("warning", "the case is not UTF-8, so its description is read as Windows-1252");
        warned->encoding = true;
    }
    if (!warned->wall && blows_through_wall(c)) {
        console_say("warning",
                    "the velocity crosses a wall, which mirrors u but cannot stop its flux");
        warned->wall = true;
    }
}

void advise_after_breakdown(const Solver *solver, const Warned *warned) {
    const Case *c = solver_case(solver);
    const Method *method = &c->method;
    const bool gas = c->physics.kind == EQUATION_EULER;
    const bool rbf = method->scheme->rbf;
    const struct {
        bool applies;
        const char *change;
    } remedies[] = {
        {warned->courant || c->dt > 0 || c->cfl > 0.5, "CFL=0.4"},
        {c->alpha_kind == ALPHA_FIXED, "alpha=global"},
        {gas && !c->positivity, "positivity=true"},
        {rbf && !method->rbf_guard, "rbf_guard=true"},
        {rbf && method->rbf_switch == SWITCH_NONE, "rbf_switch=monotone"},
        {gas && !c->characteristic, "reconstruction=characteristic"},
        {case_has_source(c), "a weaker source or a smaller dt"},
    };
    Text advice = {0};
    for (int i = 0; i < COUNT_OF(remedies); i++) {
        if (remedies[i].applies) {
            text_printf(&advice, "%s%s", advice.length ? ", " : "", remedies[i].change);
        }
    }
    console_say("note", "try %s",
                advice.length ? text_string(&advice)
                              : "a smaller CFL, scheme=ENO, or other units for the data");
    text_free(&advice);
}

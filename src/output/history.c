#include "output/history.h"

#include "base/file.h"
#include "base/number.h"
#include "output/sheet_figure.h"
#include "solution/cursor.h"

#include <stdlib.h>

static void add_header(const Case *c, Text *csv) {
    const Equation *equation = c->problem.equation;
    text_add(csv, "t,dt");
    for (int f = 0; f < equation->fields; f++) {
        text_printf(csv, ",total_%s", equation->conserved[f]);
    }
    for (int f = 0; f < equation->fields; f++) {
        text_printf(csv, ",min_%s,max_%s", equation->primitive[f], equation->primitive[f]);
    }
    text_add(csv, problem_is_flow(&c->problem) ? ",kinetic_energy,enstrophy" : "");
    for (int n = 0; n < c->output.probe_count * equation->fields; n++) {
        text_printf(csv, ",%s@%d", equation->primitive[n % equation->fields],
                    1 + n / equation->fields);
    }
    text_add_char(csv, '\n');
}

static void add_number(Text *row, double value) {
    text_printf(row, "%s%s", row->length ? "," : "",
                isnan(value) ? "nan" : number_text(value).text);
}

// The extremes; and for a flow, the integrals of rho |u|^2 / 2 and |vorticity|^2 / 2.
static void add_survey(Solution solution, Text *row) {
    const Problem *p = &solution.c->problem;
    const Ranks ranks = solver_ranks(solution.solver);
    Range ranges[MAX_FIELDS];
    Sum kinetic = {0};
    Sum enstrophy = {0};
    int vorticity = 0;
    Cursor cursor;
    for (int q = 0; q < solution.c->quantities.count; q++) {
        vorticity = solution.c->quantities.of[q].kind == QUANTITY_VORTICITY ? q : vorticity;
    }
    for (int f = 0; f < MAX_FIELDS; f++) {
        ranges[f] = EMPTY_RANGE;
    }
    for (cursor_over_box(&cursor, solution, solver_box(solution.solver),
                         wanted_quantity(vorticity));
         cursor_next(&cursor);) {
        const double half_volume = 0.5 * problem_volume(p, cursor.index.of[0]);
        double squared_speed = 0;
        for (int f = 0; f < p->equation->fields; f++) {
            ranges[f] = range_with(ranges[f], cursor.value[f]);
            squared_speed += f > 0 && f <= p->grid.axes ? cursor.value[f] * cursor.value[f] : 0;
        }
        if (!isnan(cursor.value[0])) {
            sum_add(&kinetic, half_volume * cursor.value[0] * squared_speed);
            sum_add(&enstrophy,
                    vorticity ? half_volume * cursor.value[vorticity] * cursor.value[vorticity]
                              : 0);
        }
    }
    for (int f = 0; f < p->equation->fields; f++) {
        const Range range = ranks_union(ranks, ranges[f]);
        add_number(row, range.low);
        add_number(row, range.high);
    }
    if (problem_is_flow(p)) {
        add_number(row, ranks_total(ranks, kinetic));
        add_number(row, ranks_total(ranks, enstrophy));
    }
}

// The rank that has the probe adds its bits to the others' zeros.
static void add_probe(Solution solution, const Point *probe, Text *row) {
    const int fields = solution.c->problem.equation->fields;
    const bool mine = box_holds(solver_box(solution.solver),
                                lowest_cell(&solution.c->problem.grid, probe->position));
    Values values = mine ? values_at(solution, probe->position, 0) : (Values){{0}};
    uint64_t bits[MAX_FIELDS];
    memcpy(bits, values.of, sizeof bits);
    ranks_sum(solver_ranks(solution.solver), bits, fields);
    memcpy(values.of, bits, sizeof bits);
    for (int f = 0; f < fields; f++) {
        add_number(row, values.of[f]);
    }
}

static double next_due(const Case *c, double t) {
    const double interval = c->output.history_interval;
    return interval > 0 ? (floor(t / interval + 1e-9) + 1 - 1e-9) * interval : t;
}

void history_inherit(History *history, const Case *c, const char *path, double t) {
    Text old = {0};
    Text header = {0};
    Error ignored;
    add_header(c, &header);
    if (file_read(path, SHEET_SIZE_LIMIT, &old, &ignored) &&
        strncmp(text_string(&old), text_string(&header), header.length) == 0) {
        const char *row = old.bytes + header.length;
        for (; strchr(row, '\n') && strtod(row, NULL) <= t; row = strchr(row, '\n') + 1) {
            history->next_t = next_due(c, strtod(row, NULL));
            history->begun = true;
        }
        text_add_bytes(&history->csv, old.bytes, (size_t)(row - old.bytes));
        history->t = t;
    }
    text_free(&old);
    text_free(&header);
}

void history_note(History *history, Solution solution, bool last) {
    const Case *c = solution.c;
    const Ranks ranks = solver_ranks(solution.solver);

    if (!c->output.has_history) {
        return;
    }
    if (history->begun && solution.t > history->t) {
        history->dt = solution.t - history->t;
        history->pending = true;
    }
    bool due = !history->begun || (history->pending && (last || solution.t >= history->next_t));
    ranks_broadcast(ranks, 0, &due, sizeof due);
    history->t = solution.t;
    history->begun = true;
    history->pending = history->pending && !due;
    if (!due) {
        return;
    }
    const Vector totals = solver_totals(solution.solver);
    Text row = {0};
    solution.local = true;
    history->next_t = next_due(c, solution.t);
    add_number(&row, solution.t);
    add_number(&row, history->dt);
    for (int f = 0; f < c->problem.equation->fields; f++) {
        add_number(&row, totals.of[f]);
    }
    add_survey(solution, &row);
    for (int i = 0; i < c->output.probe_count; i++) {
        add_probe(solution, &c->output.probes[i], &row);
    }
    if (history->csv.length == 0) {
        add_header(c, &history->csv);
    }
    if (ranks.rank == 0) {
        text_printf(&history->csv, "%s\n", text_string(&row));
    }
    text_free(&row);
}

bool history_save(const History *history, Destination *destination, const Case *c, Error *error) {
    if (history->csv.length == 0) {
        return true;
    }
    const char *field = c->problem.equation->primitive[chosen_field(c)];
    const bool flow = problem_is_flow(&c->problem);
    TextList names = {0};
    Sheet sheet = {.rows = 0};
    Error unreadable;
    bool ok = write_text_file(destination, ".history.csv", &history->csv, error);
    if (flow) {
        text_printf(&names, "kinetic_energy%c%s%c", 0,
                    c->problem.grid.axes > 1 ? "enstrophy" : "dt", 0);
    }
    text_printf(&names, "min_%s%cmax_%s%ctotal_%s%c", field, 0, field, 0,
                c->problem.equation->conserved[0], 0);
    for (int i = 0; i < c->output.probe_count; i++) {
        text_printf(&names, "%s@%d%c", field, i + 1, 0);
    }
    if (ok && wants_figures(c) && sheet_parse(&history->csv, &sheet, &unreadable)) {
        Case style = *c; // whose scales are for the fields
        style.output.window = (Window){{{0, 0}}};
        style.output.range = (Range){0, 0};
        style.output.logarithmic = false;
        ok = save_sheets(destination, "history", &style,
                         &(SheetSource){&sheet, method_label(c).text}, 1, &names, error);
    }
    sheet_free(&sheet);
    text_free(&names);
    return ok;
}

#include "study/table.h"

#include "base/escape.h"
#include "base/number.h"
#include "output/figure.h"
#include "study/convergence.h"
#include "study/yardsticks.h"

#include <math.h>
#include <string.h>

const char *const table_style_names[TABLE_STYLE_COUNT] = {"text", "csv", "markdown", "latex"};

static const struct {
    Escape escape;
    const char *start, *between, *end;
} styles[TABLE_STYLE_COUNT] = {
    [TABLE_TEXT] = {ESCAPE_PLAIN, "", "  ", "\n"},
    [TABLE_CSV] = {ESCAPE_CSV, "", ",", "\n"},
    [TABLE_MARKDOWN] = {ESCAPE_MARKDOWN, "| ", " | ", " |\n"},
    [TABLE_LATEX] = {ESCAPE_LATEX, "", " & ", " \\\\\n"},
};

enum { HEADER = -1, MOST_CELLS = VARIABLE_LIMIT + 4 + 2 * NORM_COUNT };

// One row's cells, escaped.
typedef struct {
    TableStyle style;
    int count;
    Text cells[MOST_CELLS];
} Row;

static void add_cell(Row *row, const char *text) {
    text_add_escaped(&row->cells[row->count++], styles[row->style].escape, text);
}

typedef enum { AS_ERROR, AS_ORDER, AS_ROUGH } Notation;

// CSV keeps every digit of errors and orders.
static void add_number(Row *row, double value, Notation notation) {
    char text[64] = "";
    if (!isnan(value) && row->style == TABLE_CSV && notation != AS_ROUGH) {
        number_print(value, text);
    } else if (!isnan(value)) {
        snprintf(text, sizeof text,
                 notation == AS_ERROR   ? "%.3e"
                 : notation == AS_ORDER ? "%.2f"
                                        : "%.3g",
                 value);
    }
    add_cell(row, text);
}

static void fill_header(const Study *study, TableOptions options, Row *row) {
    static const char *const latex_norms[NORM_COUNT] = {"$L_1$", "$L_2$", "$L_\\infty$"};
    add_cell(row, "scheme");
    add_cell(row, "k");
    add_cell(row, "N");
    for (int norm = 0; norm < NORM_COUNT; norm++) {
        text_add(&row->cells[row->count++],
                 row->style == TABLE_LATEX ? latex_norms[norm] : norm_name(norm));
        if (options.orders && row->style == TABLE_CSV) {
            text_printf(&row->cells[row->count++], "%s_order", norm_name(norm));
        } else if (options.orders) {
            add_cell(row, "order");
        }
    }
    for (int v = 0; v < study->variable_count; v++) {
        if (study_is_extra(study, v)) {
            add_cell(row, study->variables[v].key);
        }
    }
    if (options.seconds) {
        add_cell(row, "seconds");
    }
}

static void fill_run(const Study *study, int index, TableOptions options, Row *row) {
    const Run *run = &study->runs[index];
    const Grid *grid = &run->c->problem.grid;
    const int listed = study_varied(study, "N");
    const bool one_number = listed >= 0 && !strpbrk(study_value(study, run, listed), "xX[");
    add_cell(row, run->c->method.faces.scheme->name);
    add_number(row, run->c->method.faces.k, AS_ROUGH);
    add_cell(row, one_number ? number_text((double)grid->n[0]).text : grid_text(grid).text);
    for (int norm = 0; norm < NORM_COUNT; norm++) {
        if (run_failed(run)) {
            add_cell(row, "failed");
        } else {
            add_number(row, run->measured ? run->errors.of[norm] : (double)NAN, AS_ERROR);
        }
        if (options.orders) {
            add_number(row, observed_order(study, index, norm), AS_ORDER);
        }
    }
    for (int v = 0; v < study->variable_count; v++) {
        if (study_is_extra(study, v)) {
            add_cell(row, study_value(study, run, v));
        }
    }
    if (options.seconds) {
        add_number(row, run->seconds, AS_ROUGH);
    }
}

// Widens `widths` to hold the row, and prints it if there is somewhere to. Returns its cells'
// count.
static int lay_out_row(const Study *study, int index, TableOptions options, int widths[MOST_CELLS],
                       Text *out) {
    Row row = {.style = options.style};
    if (index == HEADER) {
        fill_header(study, options, &row);
    } else {
        fill_run(study, index, options, &row);
    }
    for (int i = 0; i < row.count; i++) {
        widths[i] = options.style == TABLE_CSV
                        ? 0
                        : (int)max_index(widths[i], (int64_t)row.cells[i].length);
        if (out) {
            text_printf(out, "%s%*s%s",
                        i == 0 ? styles[row.style].start : styles[row.style].between,
                        i == 0 ? -widths[i] : widths[i], text_string(&row.cells[i]),
                        i + 1 == row.count ? styles[row.style].end : "");
        }
        text_free(&row.cells[i]);
    }
    return row.count;
}

static void print_caption(const Study *study, TableOptions options, Text *out) {
    const Case *c = study->runs[0].c;
    if (options.style == TABLE_CSV || (!options.orders && !study->runs[0].measured)) {
        return;
    }
    text_printf(out, "%sErrors in %s against ", options.style == TABLE_LATEX ? "% " : "",
                c->problem.equation->primitive[chosen_field(c)]);
    text_add_escaped(out, options.style == TABLE_MARKDOWN ? ESCAPE_MARKDOWN : ESCAPE_PLAIN,
                     yardstick_name(study));
    if (study_final_time(study) >= 0) {
        text_printf(out, " at t = %.6g", c->problem.final_time);
    }
    text_add(out, options.style == TABLE_LATEX ? "\n" : "\n\n");
}

void table_print(const Study *study, TableOptions options, Text *out) {
    const bool latex = options.style == TABLE_LATEX;
    int widths[MOST_CELLS] = {0};
    int columns = 0;
    for (int index = HEADER; index < study->run_count; index++) {
        columns = lay_out_row(study, index, options, widths, NULL);
    }
    print_caption(study, options, out);
    if (latex) {
        text_printf(out, "\\begin{tabular}{l*{%d}{r}}\n\\hline\n", columns - 1);
    }
    lay_out_row(study, HEADER, options, widths, out);
    for (int i = 0; options.style == TABLE_MARKDOWN && i < columns; i++) {
        text_printf(out, "%s%s", i == 0 ? "|:---|" : "---:|", i + 1 == columns ? "\n" : "");
    }
    for (int index = 0; index < study->run_count; index++) {
        if (!study->runs[index].finished && !run_failed(&study->runs[index])) {
            continue; // interrupted
        }
        const bool new_series = study->series_length > 1 && index % study->series_length == 0;
        if (latex && (new_series || index == 0)) {
            text_add(out, "\\hline\n");
        } else if (options.style == TABLE_TEXT && new_series && index > 0) {
            text_add(out, "\n");
        }
        lay_out_row(study, index, options, widths, out);
    }
    text_add(out, latex ? "\\hline\n\\end{tabular}\n" : "");
}

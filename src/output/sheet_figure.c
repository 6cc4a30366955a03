#include "output/sheet_figure.h"

#include "base/names.h"

#include <stdlib.h>

static const char *const coordinates[] = {"x", "y", "z", "t"};

static int abscissa_of(const Sheet *sheet) {
    int found = -1;
    for (int i = COUNT_OF(coordinates) - 1; i >= 0; i--) {
        const int column = sheet_column(sheet, coordinates[i]);
        found = column >= 0 && (found < 0 || sheet_cell(sheet, 0, column) !=
                                                 sheet_cell(sheet, sheet->rows - 1, column))
                    ? column
                    : found;
    }
    return found;
}

static void add_column(Panel *panel, Pen pen, const Sheet *sheet, int column) {
    Series *series = &panel_add_curve(panel, pen)->series;
    const int abscissa = abscissa_of(sheet);
    series->bucket = series_bucket((double)sheet->rows);
    for (int64_t row = 0; row < sheet->rows; row++) {
        if (isfinite(sheet_cell(sheet, row, abscissa))) {
            series_add(series, sheet_cell(sheet, row, abscissa), sheet_cell(sheet, row, column));
        }
    }
}

static Panel *add_panel(LineFigure *figure, const Case *style, const Sheet *sheet,
                        const char *name) {
    Panel *panel = &figure->panels[figure->panel_count++];
    panel->x_label = sheet->names[abscissa_of(sheet)];
    panel->y_label = name;
    panel->x = style->output.window.range[0];
    panel->y =
        range_length(style->output.range) > 0 ? style->output.range : style->output.window.range[1];
    panel->log_y = style->output.logarithmic;
    return panel;
}

// Whether all columns but the coordinates are of one field, as rho_ENO and rho_exact are.
static bool is_comparison(const TextList *names) {
    const size_t length = strcspn(text_string(names), "_");
    int count = 0;
    FOR_EACH_TEXT (name, names) {
        if (name[strcspn(name, "_")] != '_' || strncmp(name, names->bytes, length + 1) != 0) {
            return false;
        }
        count++;
    }
    return count > 1 && count <= MOST_CURVES;
}

static bool add_panels(LineFigure *figure, const Case *style, const SheetSource *sources, int count,
                       const TextList *names, Error *error) {
    FOR_EACH_TEXT (name, names) {
        Panel *panel = figure->panel_count < MOST_PANELS
                           ? add_panel(figure, style, sources->sheet, name)
                           : NULL;
        for (int s = 0; panel && s < count; s++) {
            const int column = sheet_column(sources[s].sheet, name);
            if (column < 0) {
                return BAD_INPUT(error, "%s has no column %.60s", sources[s].label, name);
            }
            add_column(panel, (Pen){count > 1 ? PEN_NUMBERED : PEN_LINE, s}, sources[s].sheet,
                       column);
        }
    }
    for (int s = 0; count > 1 && s < count; s++) {
        legend_add(figure, (Pen){PEN_NUMBERED, s}, sources[s].label);
    }
    return true;
}

bool save_sheets(Destination *destination, const char *tag, const Case *style,
                 const SheetSource *sources, int count, const TextList *names, Error *error) {
    const Sheet *first = sources->sheet;
    LineFigure *figure = calloc(1, sizeof *figure);
    TextList all = {0};
    char field[64];
    if (!figure) {
        return OUT_OF_MEMORY(error);
    }
    for (int column = 0; names->length == 0 && column < first->columns; column++) {
        if (name_find(first->names[column], coordinates, COUNT_OF(coordinates)) < 0) {
            text_add_bytes(&all, first->names[column], strlen(first->names[column]) + 1);
        }
    }
    bool ok = names->length > 0 || all.length > 0 || BAD_INPUT(error, "it has only coordinates");
    if (ok && count == 1 && is_comparison(&all)) {
        snprintf(field, sizeof field, "%.*s", (int)strcspn(all.bytes, "_"), all.bytes);
        Panel *panel = add_panel(figure, style, first, field);
        FOR_EACH_TEXT (name, &all) {
            const char *label = name + strlen(field) + 1;
            const Pen pen = {name_equals(label, "exact") || name_equals(label, "reference")
                                 ? PEN_EXACT
                                 : PEN_NUMBERED,
                             panel->curve_count};
            add_column(panel, pen, first, sheet_column(first, name));
            legend_add(figure, pen, label);
        }
    } else {
        ok = ok &&
             add_panels(figure, style, sources, count, names->length > 0 ? names : &all, error);
    }
    figure->heading = figure_heading(style, count == 1 ? sources->label : "", -1);
    if (strcmp(figure->heading.title, " ") == 0) {
        *figure->heading.title = '\0';
    }
    figure->columns = figure->panel_count > 1 ? 2 : 1;
    figure->panel_width = figure->panel_count > 1 ? 280 : 460;
    figure->panel_height = figure->panel_count > 1 ? 170 : 250;
    if (ok) {
        figure_save(destination, tag, style, (Figure){.lines = figure});
    }
    line_figure_free(figure);
    text_free(&all);
    return ok;
}

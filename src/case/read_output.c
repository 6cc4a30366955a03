// The keys inside "output".
#include "base/names.h"
#include "case/reader.h"

#include <math.h>
#include <string.h>

static const char *const format_names[] = {"csv", "png", "svg", "pdf", "hdf5", "none"};

const char *format_name(Format format) {
    return format_names[format];
}

bool read_formats(Reader *r, const Value *value) {
    int count = 0;
    if (!split_string(r, value, ",") || !read_list_size(r, value, 2 * FORMAT_COUNT, &count)) {
        return false;
    }
    for (int i = 0; i < count; i++) {
        const Value entry = value_element(value, i);
        int format = 0;
        if (!read_choice(r, &entry, format_names, COUNT_OF(format_names), &format)) {
            return false;
        }
        if (format < FORMAT_COUNT) {
            r->c->output.format[format] = true;
        } else if (count > 1) {
            return EXPECTED(r, value, "either formats or \"none\"");
        }
    }
    return true;
}

bool read_every(Reader *r, const Value *value) {
    double *every = &r->c->output.every;
    if (is_word(r, value, "none")) {
        return true;
    }
    if (!read_positive(r, value, every)) {
        return false;
    }
    const double frames = r->c->problem.final_time / *every;
    return frames <= FRAME_LIMIT + 0.5 ||
           BAD_INPUT(r->error, "%s: %g would give %.0f outputs, but the limit is %d", value->path,
                     *every, floor(frames), FRAME_LIMIT);
}

// "y=0.5" stands for {"y": 0.5}.
static bool expand_slice(Reader *r, const Value *value) {
    char *text = cJSON_GetStringValue(value->item);
    char *equals = text ? strchr(text, '=') : NULL;
    if (!equals) {
        return true;
    }
    *equals = '\0';
    cJSON *object = cJSON_CreateObject();
    cJSON_AddStringToObject(object, text, equals + 1);
    return json_assign(value->item, object, r->error);
}

static bool read_slice(Reader *r, const Value *value, Slice *slice) {
    static const char *const names[] = {"x", "y", "z"};
    if (!expand_slice(r, value) || !read_member_names(r, value, names, r->c->problem.grid.axes)) {
        return false;
    }
    if (cJSON_GetArraySize(value->item) != 1) {
        return EXPECTED(r, value, "one coordinate, such as {\"y\": 0.5}");
    }
    slice->axis = name_find(value->item->child->string, names, MAX_AXES);
    const Value position = value_member(value, names[slice->axis]);
    const Range extent = r->c->problem.grid.extent[slice->axis];
    return require(r, &position) && read_number(r, &position, &slice->position) &&
           ((slice->position >= extent.low && slice->position <= extent.high) ||
            EXPECTED(r, &position, "a place in the domain, %g to %g", extent.low, extent.high));
}

bool read_slices(Reader *r, const Value *value) {
    OutputOptions *output = &r->c->output;
    bool ok =
        split_string(r, value, ",") && read_list_size(r, value, SLICE_LIMIT, &output->slice_count);
    if (ok && output->slice_count > 0 && r->c->problem.grid.axes == 1) {
        return BAD_INPUT(r->error, "%s: a 1D case has no slices", value->path);
    }
    for (int i = 0; ok && i < output->slice_count; i++) {
        const Value entry = value_element(value, i);
        ok = read_slice(r, &entry, &output->slices[i]);
    }
    return ok;
}

bool read_field(Reader *r, const Value *value) {
    const Equation *equation = r->c->problem.equation;
    return read_choice(r, value, equation->primitive, equation->fields, &r->c->output.field);
}

static bool read_level_count(Reader *r, const Value *value, int64_t fewest) {
    int64_t count = 0;
    const bool ok = require(r, value) && read_whole(r, value, fewest, LEVEL_LIMIT, &count);
    r->c->output.level_count = (int)count;
    return ok;
}

static bool read_level_span(Reader *r, const Value *value) {
    static const char *const names[] = {"from", "to", "count"};
    OutputOptions *output = &r->c->output;
    const Value from = value_member(value, "from");
    const Value to = value_member(value, "to");
    const Value count = value_member(value, "count");
    Range span = {0, 0};
    if (!read_member_names(r, value, names, COUNT_OF(names)) || !require(r, &from) ||
        !require(r, &to) || !read_number(r, &from, &span.low) || !read_number(r, &to, &span.high) ||
        !read_level_count(r, &count, 2)) {
        return false;
    }
    for (int i = 0; i < output->level_count; i++) {
        output->levels[i] = span.low + range_length(span) * i / (output->level_count - 1);
    }
    return true;
}

static bool read_level_list(Reader *r, const Value *value) {
    OutputOptions *output = &r->c->output;
    bool ok = read_list_size(r, value, LEVEL_LIMIT, &output->level_count);
    for (int i = 0; ok && i < output->level_count; i++) {
        const Value entry = value_element(value, i);
        ok = read_number(r, &entry, &output->levels[i]);
    }
    return ok;
}

bool read_levels(Reader *r, const Value *value) {
    OutputOptions *output = &r->c->output;
    output->levels_given = cJSON_IsArray(value->item) || cJSON_IsObject(value->item);
    if (!output->levels_given) {
        return read_level_count(r, value, 0);
    }
    if (!(cJSON_IsArray(value->item) ? read_level_list(r, value) : read_level_span(r, value))) {
        return false;
    }
    for (int i = 1; i < output->level_count; i++) {
        if (!(output->levels[i] > output->levels[i - 1])) {
            return EXPECTED(r, value, "increasing levels");
        }
    }
    return true;
}

// "a:b" stands for [a, b], and "a:b:c:d" for [[a, b], [c, d]].
static bool expand_window(Reader *r, const Value *value) {
    if (!cJSON_IsString(value->item)) {
        return true;
    }
    if (!split_string(r, value, ":")) {
        return false;
    }
    const int parts = cJSON_GetArraySize(value->item);
    if (parts < 4 || parts % 2) {
        return true;
    }
    cJSON *pairs = cJSON_CreateArray();
    for (int axis = 0; axis < parts / 2; axis++) {
        const char *ends[] = {value_element(value, 2 * axis).item->valuestring,
                              value_element(value, 2 * axis + 1).item->valuestring};
        cJSON_AddItemToArray(pairs, cJSON_CreateStringArray(ends, 2));
    }
    return json_assign(value->item, pairs, r->error);
}

static bool read_one_window(Reader *r, const Value *value, Window *window) {
    if (!expand_window(r, value)) {
        return false;
    }
    const bool nested = cJSON_IsArray(value->item) && cJSON_IsArray(value->item->child);
    const int count = nested ? cJSON_GetArraySize(value->item) : 1;
    if (nested && (count < 2 || count > max_index(2, r->c->problem.grid.axes))) {
        return EXPECTED(r, value, "[x0, x1], or such a range for each axis");
    }
    for (int axis = 0; axis < count; axis++) {
        const Value range = nested ? value_element(value, axis) : *value;
        if (!read_range(r, &range, &window->range[axis])) {
            return false;
        }
    }
    return true;
}

static bool overlaps(Range a, Range b) {
    return a.low < b.high && b.low < a.high;
}

bool read_window(Reader *r, const Value *value) {
    const Grid *grid = &r->c->problem.grid;
    Window *window = &r->c->output.window;
    bool ok = read_one_window(r, value, window);
    for (int axis = 0; ok && axis < grid->axes; axis++) {
        ok = range_length(window->range[axis]) == 0 ||
             overlaps(window->range[axis], grid->extent[axis]) ||
             EXPECTED(r, value, "a window that overlaps the domain");
    }
    return ok;
}

bool read_zoom(Reader *r, const Value *value) {
    const Grid *grid = &r->c->problem.grid;
    OutputOptions *output = &r->c->output;
    bool ok =
        split_string(r, value, ",") && read_list_size(r, value, ZOOM_LIMIT, &output->zoom_count);
    for (int i = 0; ok && i < output->zoom_count; i++) {
        const Value entry = value_element(value, i);
        const Range *along = &output->zooms[i].range[0];
        ok = read_one_window(r, &entry, &output->zooms[i]) &&
             (overlaps(*along, grid->extent[0]) || overlaps(*along, grid->extent[grid->axes - 1]) ||
              EXPECTED(r, &entry, "a window that overlaps the domain"));
    }
    return ok;
}

bool read_color(Reader *r, const Value *value) {
    return read_flag(r, value, &r->c->output.color);
}

bool read_diagnostics(Reader *r, const Value *value) {
    Case *c = r->c;
    return read_flag(r, value, &c->output.diagnostics) &&
           (!c->output.diagnostics ||
            (c->problem.grid.axes == 1 && rbf_report_names(c->method.faces.scheme)) ||
            BAD_INPUT(r->error, "%s needs a 1D case and an RBF scheme", value->path));
}

#include "output/figure.h"

#include "base/number.h"

#include <inttypes.h>
#include <stdarg.h>
#include <string.h>

static const struct {
    Format format;
    PictureFormat picture;
} pictures[] = {{FORMAT_PNG, PICTURE_PNG}, {FORMAT_SVG, PICTURE_SVG}, {FORMAT_PDF, PICTURE_PDF}};

bool wants_figures(const Case *c) {
    bool any = false;
    for (int i = 0; i < COUNT_OF(pictures); i++) {
        any = any || c->output.format[pictures[i].format];
    }
    return any;
}

void figure_save(Destination *destination, const char *tag, const Case *c, Figure figure) {
    for (int i = 0; i < COUNT_OF(pictures); i++) {
        OutputFile file;
        Error error;
        if (!c->output.format[pictures[i].format]) {
            continue;
        }
        bool ok = file_begin(destination, suffix_of(tag, format_extension(pictures[i].format)).text,
                             &file, &error);
        if (ok) {
            const PictureTarget target = {pictures[i].picture, file.stream, text_string(&c->json)};
            ok = figure.lines ? line_figure_write(figure.lines, target, &error)
                              : contour_figure_write(figure.contours, target, &error);
            ok = file_end(destination, &file, ok, &error);
        }
        if (!ok && destination->figure_error.status == STATUS_OK) {
            destination->figure_error = error;
        }
    }
}

Label method_label(const Case *c) {
    Label label;
    snprintf(label.text, sizeof label.text, "%.150s%.20s, k=%d, N=%s", text_string(&c->earlier),
             c->method.faces.scheme->name, c->method.faces.k, grid_text(&c->problem.grid).text);
    return label;
}

Heading figure_heading(const Case *c, const char *details, double t) {
    Heading heading;
    snprintf(heading.title, sizeof heading.title, "%s",
             c->description.length > 0 ? text_string(&c->description)
                                       : equation_name(c->problem.physics.kind));
    snprintf(heading.subtitle, sizeof heading.subtitle, "%s", details);
    if (t >= 0) {
        heading_add(&heading, "t=%.5g", t);
    }
    return heading;
}

void heading_add(Heading *heading, const char *format, ...) {
    size_t used = strlen(heading->subtitle);
    if (used > 0 && used + 2 < sizeof heading->subtitle) {
        heading->subtitle[used++] = ',';
        heading->subtitle[used++] = ' ';
    }
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(heading->subtitle + used, sizeof heading->subtitle - used, format, arguments);
    va_end(arguments);
}

const char *field_label(const Case *c, int field) {
    return c->problem.equation->label[field];
}

int chosen_field(const Case *c) {
    return c->output.field < 0 ? 0 : c->output.field;
}

ShortText slice_text(Slice slice) {
    ShortText result;
    snprintf(result.text, sizeof result.text, "%s=%s", axis_name(slice.axis),
             number_text(slice.position).text);
    return result;
}

Suffix slice_tag(const char *tag, Slice slice) {
    Suffix result;
    snprintf(result.text, sizeof result.text, "%.20s%sslice-%s", tag, *tag ? "." : "",
             slice_text(slice).text);
    return result;
}

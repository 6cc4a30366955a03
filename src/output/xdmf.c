#include "output/xdmf.h"

#include "base/escape.h"
#include "base/file.h"
#include "base/number.h"
#include "output/frames.h"

#include <inttypes.h>
#include <stdlib.h>
#include <unistd.h>

static void add_data(Text *xml, const Destination *destination, const char *tag, const char *shape,
                     const char *dataset) {
    text_printf(xml,
                "          <DataItem Format=\"HDF\" NumberType=\"Float\" Precision=\"8\" "
                "Dimensions=\"%s\">./",
                shape);
    text_add_escaped(xml, ESCAPE_XML, stem_for_xdmf(destination->stem).text);
    text_printf(xml, "%s:/%s</DataItem>\n", suffix_of(tag, "h5").text, dataset);
}

// Where ParaView would misread a snapshot's name, it gets a link with another.
static void link_if_needed(const Destination *destination, const char *tag) {
    Destination other = {.folder = destination->folder, .stem = stem_for_xdmf(destination->stem)};
    if (strcmp(other.stem.text, destination->stem.text) != 0) {
        Text name = {0};
        Text link = {0};
        text_printf(&name, "%s%s", destination->stem.text, suffix_of(tag, "h5").text);
        destination_path(&other, suffix_of(tag, "h5").text, &link);
        const int made = symlink(text_string(&name), text_string(&link));
        (void)made; // it is often there already
        text_free(&name);
        text_free(&link);
    }
}

// The values are point data. A 1D grid is a mesh with one row.
static void add_grid(Text *xml, const Destination *destination, const Case *c, const char *tag,
                     double t) {
    link_if_needed(destination, tag);
    const Grid *grid = &c->problem.grid;
    const bool volume = grid->axes > 2;
    char shape[72];
    snprintf(shape, sizeof shape, "%s%s%" PRId64 " %" PRId64,
             volume ? number_text((double)grid->n[2]).text : "", volume ? " " : "", grid->n[1],
             grid->n[0]);
    text_printf(xml,
                "      <Grid Name=\"solution\" GridType=\"Uniform\">\n"
                "        <Time Value=\"%s\"/>\n"
                "        <Topology TopologyType=\"%dDRectMesh\" Dimensions=\"%s\"/>\n"
                "        <Geometry GeometryType=\"VXVY%s\">\n",
                number_text(t).text, 2 + volume, shape, volume ? "VZ" : "");
    for (int axis = 0; axis < 2 + volume; axis++) {
        add_data(xml, destination, tag, number_text((double)c->problem.grid.n[axis]).text,
                 axis_name(axis));
    }
    text_add(xml, "        </Geometry>\n");
    const int fields = c->problem.equation->fields;
    for (int i = 0; i < fields + c->output.column_count; i++) {
        const char *name = c->quantities.of[i < fields ? i : c->output.columns[i - fields]].name;
        text_printf(xml,
                    "        <Attribute Name=\"%s\" AttributeType=\"Scalar\" Center=\"Node\">\n",
                    name);
        add_data(xml, destination, tag, shape, name);
        text_add(xml, "        </Attribute>\n");
    }
    text_add(xml, "      </Grid>\n");
}

bool xdmf_write(Destination *destination, const Case *c, const char *tag, double t, Error *error) {
    Text xml = {0};
    text_add(&xml,
             "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n  <Domain>\n"
             "    <Grid Name=\"series\" GridType=\"Collection\" CollectionType=\"Temporal\">\n");
    text_add(&xml, text_string(&destination->inherited_grids));
    for (int frame = 0; frame < frame_count(c) && frame_time(c, frame) < t; frame++) {
        Text path = {0};
        destination_path(destination, suffix_of(frame_tag(frame).text, "h5").text, &path);
        if (frame_time(c, frame) >= destination->own_from &&
            access(text_string(&path), F_OK) == 0) {
            add_grid(&xml, destination, c, frame_tag(frame).text, frame_time(c, frame));
        }
        text_free(&path);
    }
    add_grid(&xml, destination, c, tag, t);
    text_add(&xml, "    </Grid>\n  </Domain>\n</Xdmf>\n");
    OutputFile file;
    bool ok = text_check(&xml, error) && file_begin(destination, ".xdmf", &file, error);
    if (ok) {
        fputs(text_string(&xml), file.stream);
        file.unlisted = destination->indexed;
        ok = destination->indexed = file_end(destination, &file, true, error);
    }
    text_free(&xml);
    return ok;
}

// The snapshots' names are relative to the old folder, unless they too were inherited.
static void inherit_grid(const char *first, const char *end, const char *folder, Text *grids) {
    for (const char *name = strstr(first, ">./"); name && name < end; name = strstr(first, ">./")) {
        text_add_bytes(grids, first, (size_t)(name + 1 - first));
        text_add_escaped(grids, ESCAPE_XML, folder);
        first = name + 2;
    }
    text_add_bytes(grids, first, (size_t)(end - first));
}

void xdmf_inherit(Destination *destination, const Destination *earlier, const Case *c, double t) {
    static const char start[] = "   <Grid Name=\"solution\"";
    static const char stop[] = "</Grid>\n";
    static const char when[] = "<Time Value=\"";
    char *old_folder = realpath(earlier->folder, NULL);
    char *new_folder = realpath(destination->folder, NULL);
    Text path = {0};
    Text xml = {0};
    Error ignored;
    bool repeated = t == c->problem.final_time; // by a snapshot of this run
    for (int frame = 0; frame < frame_count(c); frame++) {
        repeated = repeated ||
                   (frame_time(c, frame) >= t && frame_time(c, frame) - t < 1e-9 * c->output.every);
    }
    destination_path(earlier, ".xdmf", &path);
    const bool readable =
        old_folder && file_read(text_string(&path), (size_t)64 * CASE_SIZE_LIMIT, &xml, &ignored);
    for (const char *grid = readable ? strstr(text_string(&xml), start) : NULL;
         grid && strstr(grid, stop) && strstr(grid, when); grid = strstr(grid + 1, start)) {
        const double time = strtod(strstr(grid, when) + strlen(when), NULL);
        if (time < t || (time == t && !repeated)) {
            inherit_grid(grid, strstr(grid, stop) + strlen(stop),
                         new_folder && strcmp(old_folder, new_folder) == 0 ? "." : old_folder,
                         &destination->inherited_grids);
            destination->own_from = t;
        }
    }
    free(old_folder);
    free(new_folder);
    text_free(&path);
    text_free(&xml);
}

#include "output/table_file.h"

#include "base/file.h"
#include "data/sheet.h"
#include "output/snapshot.h"

#include <inttypes.h>

static bool read_csv(const char *path, const Case *c, Table *table, Error *error) {
    Text bytes = {0};
    Sheet sheet = {.rows = 0};
    bool ok = file_read(path, SHEET_SIZE_LIMIT, &bytes, error) &&
              sheet_parse(&bytes, &sheet, error) &&
              sheet_to_table(&sheet, c->problem.grid.axes, c->problem.equation->primitive,
                             c->problem.equation->fields, table, error);
    for (int axis = 0; ok && axis < c->problem.grid.axes; axis++) {
        ok = table_check_covers(table, axis, c->problem.grid.extent[axis], error) ||
             FAIL_WITHIN(error, "from line %" PRId64 " to line %" PRId64, sheet.lines[0],
                         sheet.lines[sheet.rows - 1]);
    }
    sheet_free(&sheet);
    text_free(&bytes);
    return ok;
}

static bool read_snapshot(const char *path, const Case *c, Table *table, double *t, Error *error) {
    bool ok = snapshot_read_table(path, c, table, t, error);
    for (int axis = 0; ok && axis < c->problem.grid.axes; axis++) {
        ok = table_check_covers(table, axis, c->problem.grid.extent[axis], error);
    }
    return ok;
}

bool table_read(const char *path, const Case *c, Table *table, double *t, Error *error) {
    Text start = {0};
    const bool ok = file_read(path, 0, &start, error) &&
                    (looks_like_hdf5(&start) ? read_snapshot(path, c, table, t, error)
                                             : read_csv(path, c, table, error));
    text_free(&start);
    bool any = false;
    for (int f = 0; f < MAX_FIELDS; f++) {
        any = any || table->values[f];
    }
    return ok &&
           (any || BAD_INPUT(error, "it has no column %s", c->problem.equation->primitive[0]));
}

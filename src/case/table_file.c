#include "case/table_file.h"

#include "base/file.h"
#include "data/sheet.h"

#include <inttypes.h>

static bool read_csv(const char *path, const Problem *p, Table *table, Error *error) {
    Text bytes = {0};
    Sheet sheet = {.rows = 0};
    bool ok = file_read(path, SHEET_SIZE_LIMIT, &bytes, error) &&
              sheet_parse(&bytes, &sheet, error) &&
              sheet_to_table(&sheet, p->grid.axes, p->equation->primitive, p->equation->fields,
                             p->solid != NULL, table, error);
    for (int axis = 0; ok && axis < p->grid.axes; axis++) {
        ok = table_check_covers(table, axis, p->grid.extent[axis], error) ||
             FAIL_WITHIN(error, "from line %" PRId64 " to line %" PRId64, sheet.lines[0],
                         sheet.lines[sheet.rows - 1]);
    }
    sheet_free(&sheet);
    text_free(&bytes);
    return ok;
}

bool table_read(const char *path, const Problem *p, SnapshotReader *read_snapshot, Table *table,
                double *t, Error *error) {
    Text start = {0};
    bool ok = file_read(path, 0, &start, error) &&
              (!looks_like_hdf5(&start) ? read_csv(path, p, table, error)
               : read_snapshot          ? read_snapshot(path, "", p, table, t, error)
                                        : BAD_INPUT(error, "the library reads only CSV files"));
    text_free(&start);
    for (int axis = 0; ok && axis < p->grid.axes; axis++) {
        ok = table_check_covers(table, axis, p->grid.extent[axis], error);
    }
    bool any = false;
    for (int f = 0; f < MAX_FIELDS; f++) {
        any = any || table->values[f];
    }
    return ok && (any || BAD_INPUT(error, "it has no column %s", p->equation->primitive[0]));
}

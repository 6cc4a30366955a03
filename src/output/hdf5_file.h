// The few HDF5 operations that snapshots need. A failure sticks in `ok`, and later calls are still
// made, so that the ranks stay in step.
#pragma once

#include "mesh/block.h"

#include <hdf5.h>

typedef struct {
    hid_t id;
    Ranks ranks;
    bool writing; // otherwise reading: the calls below then move data the other way
    bool ok;
} Hdf5File;

// With more than one rank, a file is opened by all of them together.
Hdf5File hdf5_open(const char *path, Ranks ranks, bool writing);
bool hdf5_close(Hdf5File *file);

// A scalar attribute of the root group.
void hdf5_attribute(Hdf5File *file, const char *name, hid_t type, void *value);

// A string dataset.
void hdf5_write_text(Hdf5File *file, const char *name, const char *text);
void hdf5_read_text(Hdf5File *file, const char *name, size_t longest, Text *text);

// This rank's box of a dataset of doubles, x fastest. In the file the shape is reversed: (nz, ny,
// nx).
void hdf5_block(Hdf5File *file, const char *name, int axes, const int64_t size[MAX_AXES], Box box,
                double *values);

// The number of values in a dataset; 0 if there is none.
int64_t hdf5_size(const Hdf5File *file, const char *name);

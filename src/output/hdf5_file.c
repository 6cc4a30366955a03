#include "output/hdf5_file.h"

#include <stdlib.h>
#include <string.h>

enum { MOST_NAMES = 256 };

static hid_t checked(Hdf5File *file, hid_t result) {
    file->ok = file->ok && result >= 0;
    return result;
}

// Without time stamps, equal states give equal files.
static hid_t timeless_properties(hid_t kind) {
    const hid_t properties = H5Pcreate(kind);
    H5Pset_obj_track_times(properties, false);
    return properties;
}

Hdf5File hdf5_open(const char *path, Ranks ranks, bool writing) {
    H5dont_atexit(); // its clean-up crashes on a file that a full disk kept from closing
    H5Eset_auto2(H5E_DEFAULT, NULL, NULL);
    Hdf5File file = {.ranks = ranks, .writing = writing, .ok = true};
    const hid_t access = H5Pcreate(H5P_FILE_ACCESS);
    const hid_t creation = timeless_properties(H5P_FILE_CREATE);
    H5Pset_libver_bounds(access, H5F_LIBVER_V18,
                         H5F_LIBVER_LATEST); // has checksums on its metadata
    // All names stay in the root's header. The heap that would replace it is laid out differently
    // with MPI.
    H5Pset_link_phase_change(creation, MOST_NAMES, 0);
    H5Pset_attr_phase_change(creation, MOST_NAMES, 0);
#if H5_VERSION_GE(1, 12, 1) || (H5_VERSION_GE(1, 10, 7) && !H5_VERSION_GE(1, 11, 0))
    // A snapshot gets its name only once it is whole, so locks protect nothing, and NFS may lack
    // them.
    H5Pset_file_locking(access, false, true);
#endif
#ifdef H5_HAVE_PARALLEL
    if (ranks.count > 1) {
        H5Pset_fapl_mpio(access, MPI_COMM_WORLD, MPI_INFO_NULL);
    }
#endif
    file.id = checked(&file, writing ? H5Fcreate(path, H5F_ACC_TRUNC, creation, access)
                                     : H5Fopen(path, H5F_ACC_RDONLY, access));
    H5Pclose(creation);
    H5Pclose(access);
    return file;
}

bool hdf5_close(Hdf5File *file) {
    checked(file, H5Fclose(file->id));
    return file->ok;
}

void hdf5_attribute(Hdf5File *file, const char *name, hid_t type, void *value) {
    hid_t space = file->writing ? H5Screate(H5S_SCALAR) : H5I_INVALID_HID;
    const hid_t attribute = file->writing
                                ? H5Acreate2(file->id, name, type, space, H5P_DEFAULT, H5P_DEFAULT)
                                : H5Aopen(file->id, name, H5P_DEFAULT);
    if (file->writing) {
        checked(file, H5Awrite(attribute, type, value));
    } else {
        space = H5Aget_space(attribute);
        checked(file,
                H5Sget_simple_extent_npoints(space) == 1 ? H5Aread(attribute, type, value) : -1);
    }
    H5Aclose(attribute);
    H5Sclose(space);
}

static hid_t create_dataset(Hdf5File *file, const char *name, hid_t type, hid_t space) {
    const hid_t properties = timeless_properties(H5P_DATASET_CREATE);
    H5Pset_alloc_time(properties, H5D_ALLOC_TIME_EARLY); // as with MPI, so the bytes are the same
    H5Pset_fill_time(properties, H5D_FILL_TIME_NEVER);
    const hid_t dataset =
        H5Dcreate2(file->id, name, type, space, H5P_DEFAULT, properties, H5P_DEFAULT);
    H5Pclose(properties);
    return checked(file, dataset);
}

static hid_t string_type(size_t length) {
    const hid_t type = H5Tcopy(H5T_C_S1);
    H5Tset_size(type, length + 1);
    H5Tset_cset(type, H5T_CSET_UTF8);
    return type;
}

void hdf5_write_text(Hdf5File *file, const char *name, const char *text) {
    const hid_t type = string_type(strlen(text));
    const hid_t space = H5Screate(H5S_SCALAR);
    const hid_t dataset = create_dataset(file, name, type, space);
    if (file->ranks.rank == 0) {
        checked(file, H5Dwrite(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, text));
    }
    checked(file, H5Dclose(dataset));
    H5Sclose(space);
    H5Tclose(type);
}

void hdf5_read_text(Hdf5File *file, const char *name, size_t longest, Text *text) {
    const hid_t dataset = H5Dopen2(file->id, name, H5P_DEFAULT);
    const hid_t space = H5Dget_space(dataset);
    const hid_t stored = H5Dget_type(dataset);
    const size_t length = H5Tget_size(stored);
    char *bytes = length <= longest && H5Sget_simple_extent_npoints(space) == 1
                      ? calloc(length + 1, 1)
                      : NULL;
    const hid_t type = string_type(length);
    if (checked(file, bytes ? H5Dread(dataset, type, H5S_ALL, H5S_ALL, H5P_DEFAULT, bytes) : -1) >=
            0 &&
        bytes) {
        text_add(text, bytes);
    }
    free(bytes);
    H5Tclose(type);
    H5Tclose(stored);
    H5Sclose(space);
    H5Dclose(dataset);
}

int64_t hdf5_size(const Hdf5File *file, const char *name) {
    if (H5Lexists(file->id, name, H5P_DEFAULT) <= 0) {
        return 0;
    }
    const hid_t dataset = H5Dopen2(file->id, name, H5P_DEFAULT);
    const hid_t space = H5Dget_space(dataset);
    const hssize_t size = H5Sget_simple_extent_npoints(space);
    H5Sclose(space);
    H5Dclose(dataset);
    return max_index(size, 0);
}

static bool has_shape(hid_t dataset, hid_t expected) {
    const hid_t space = H5Dget_space(dataset);
    const bool same = H5Sextent_equal(space, expected) > 0;
    H5Sclose(space);
    return same;
}

void hdf5_block(Hdf5File *file, const char *name, int axes, const int64_t size[MAX_AXES], Box box,
                double *values) {
    hsize_t shape[MAX_AXES];
    hsize_t first[MAX_AXES];
    hsize_t count[MAX_AXES];
    for (int axis = 0; axis < axes; axis++) {
        shape[axes - 1 - axis] = (hsize_t)size[axis];
        first[axes - 1 - axis] = (hsize_t)box.first[axis];
        count[axes - 1 - axis] = (hsize_t)box.count[axis];
    }
    const hid_t whole = H5Screate_simple(axes, shape, NULL);
    const hid_t mine = H5Screate_simple(axes, count, NULL);
    const hid_t dataset = file->writing ? create_dataset(file, name, H5T_IEEE_F64LE, whole)
                                        : H5Dopen2(file->id, name, H5P_DEFAULT);
    const hid_t transfer = H5Pcreate(H5P_DATASET_XFER);
#ifdef H5_HAVE_PARALLEL
    if (file->ranks.count > 1) {
        H5Pset_dxpl_mpio(transfer, H5FD_MPIO_COLLECTIVE);
    }
#endif
    H5Sselect_hyperslab(whole, H5S_SELECT_SET, first, NULL, count, NULL);
    if (file->writing) {
        checked(file, H5Dwrite(dataset, H5T_NATIVE_DOUBLE, mine, whole, transfer, values));
    } else {
        checked(file, has_shape(dataset, whole)
                          ? H5Dread(dataset, H5T_NATIVE_DOUBLE, mine, whole, transfer, values)
                          : -1);
    }
    H5Pclose(transfer);
    checked(file, H5Dclose(dataset));
    H5Sclose(mine);
    H5Sclose(whole);
}

#include "output/destination.h"

#include <dirent.h>
#include <errno.h>
#include <fcntl.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

Suffix suffix_of(const char *tag, const char *extension) {
    Suffix suffix;
    snprintf(suffix.text, sizeof suffix.text, "%s%.100s.%.20s", *tag ? "." : "", tag, extension);
    return suffix;
}

const char *format_extension(Format format) {
    return format == FORMAT_HDF5 ? "h5" : format_name(format);
}

bool wants_files(const OutputOptions *options) {
    bool any = false;
    for (int format = 0; format < FORMAT_COUNT; format++) {
        any = any || options->format[format];
    }
    return any;
}

static void add_folder(const Destination *destination, Text *path) {
    const char *folder = destination->folder;
    text_printf(path, "%s%s", folder, folder[strlen(folder) - 1] == '/' ? "" : "/");
}

void destination_path(const Destination *destination, const char *suffix, Text *path) {
    add_folder(destination, path);
    text_printf(path, "%s%s", destination->stem.text, suffix);
}

// Like mkdir -p.
static bool make_folder(const Destination *destination, Error *error) {
    Text path = {0};
    add_folder(destination, &path);
    bool ok = text_check(&path, error);
    for (size_t i = 1; ok && i < path.length; i++) {
        if (path.bytes[i] == '/') {
            path.bytes[i] = '\0';
            ok = mkdir(path.bytes, 0777) == 0 || errno == EEXIST ||
                 FAIL(error, STATUS_SYSTEM, "cannot create the folder %s: %s", path.bytes,
                      strerror(errno));
            path.bytes[i] = '/';
        }
    }
    text_free(&path);
    return ok;
}

bool file_fail(const OutputFile *file, int cause, Error *error) {
    return FAIL(error, STATUS_SYSTEM, "cannot write %s: %s", text_string(&file->path),
                strerror(cause));
}

static bool may_replace(const Destination *destination, const OutputFile *file, Error *error) {
    struct stat target;
    struct stat input;
    if (stat(text_string(&file->path), &target) != 0) {
        return errno == ENOENT || file_fail(file, errno, error);
    }
    if (S_ISDIR(target.st_mode)) {
        return file_fail(file, EISDIR, error);
    }
    if (destination->case_path && stat(destination->case_path, &input) == 0 &&
        input.st_dev == target.st_dev && input.st_ino == target.st_ino) {
        return BAD_INPUT(error,
                         "the output %s would replace the case file; choose another folder with -o",
                         text_string(&file->path));
    }
    return true;
}

static void keep_folder(Text *path) {
    const char *slash = strrchr(text_string(path), '/');
    path->length = slash ? (size_t)(slash - path->bytes) + 1 : 0;
}

// Also where the link's file does not exist yet.
static void follow_links(const Text *path, Text *target) {
    enum { MOST_LINKS = 40 };
    char link[4096];
    text_add(target, text_string(path));
    for (int i = 0; i < MOST_LINKS; i++) {
        const ssize_t length = readlink(text_string(target), link, sizeof link);
        if (length <= 0) {
            return;
        }
        keep_folder(target);
        target->length = *link == '/' ? 0 : target->length;
        text_add_bytes(target, link, (size_t)length);
    }
}

static bool open_temporary(OutputFile *file, Error *error) {
    struct stat old;
    follow_links(&file->path, &file->target);
    const bool replaces = stat(text_string(&file->path), &old) == 0;
    if (replaces && !S_ISREG(old.st_mode)) {
        text_add(&file->temporary, text_string(&file->target));
        file->stream = fopen(text_string(&file->path), "wb");
        return file->stream || file_fail(file, errno, error);
    }
    // The number steps past leftovers, and past processes of other machines on a shared disk.
    for (int attempt = 0; attempt < 1000; attempt++) {
        text_free(&file->temporary);
        text_add(&file->temporary, text_string(&file->target));
        keep_folder(&file->temporary);
        text_printf(&file->temporary, ".rbfweno-%ld-%d.tmp", (long)getpid(), attempt);
        file->stream = fopen(text_string(&file->temporary), "wbx");
        if (file->stream || errno != EEXIST) {
            break;
        }
    }
    return file->stream || file_fail(file, errno, error);
}

static bool is_replacement(const OutputFile *file) {
    return strcmp(text_string(&file->temporary), text_string(&file->target)) != 0;
}

static void release(OutputFile *file) {
    text_free(&file->path);
    text_free(&file->target);
    text_free(&file->temporary);
}

bool file_begin(const Destination *destination, const char *suffix, OutputFile *file,
                Error *error) {
    *file = (OutputFile){0};
    destination_path(destination, suffix, &file->path);
    if (text_check(&file->path, error) && make_folder(destination, error) &&
        may_replace(destination, file, error) && open_temporary(file, error)) {
        return true;
    }
    release(file);
    return false;
}

static void discard(OutputFile *file) {
    if (file->stream) {
        fclose(file->stream);
    }
    if (is_replacement(file)) {
        remove(text_string(&file->temporary));
    }
    release(file);
}

// Some file systems report a full disk only on fsync or close.
static bool settle(OutputFile *file) {
    if (fflush(file->stream) != 0 || ferror(file->stream) ||
        (fsync(fileno(file->stream)) != 0 && errno != EINVAL)) {
        return false;
    }
    struct stat old;
    if (is_replacement(file) && stat(text_string(&file->target), &old) == 0) {
        fchmod(fileno(file->stream), old.st_mode & 0777);
    }
    FILE *stream = file->stream;
    file->stream = NULL;
    return fclose(stream) == 0 &&
           (!is_replacement(file) ||
            rename(text_string(&file->temporary), text_string(&file->target)) == 0);
}

bool file_end(Destination *destination, OutputFile *file, bool ok, Error *error) {
    if (!ok || !(settle(file) || file_fail(file, errno, error))) {
        discard(file);
        return false;
    }
    if (!file->unlisted) {
        text_add_bytes(destination->leading ? &destination->leading_files
                                            : &destination->other_files,
                       text_string(&file->path), file->path.length + 1);
    }
    release(file);
    return true;
}

bool write_text_file(Destination *destination, const char *suffix, const Text *text, Error *error) {
    OutputFile file;
    if (!text_check(text, error) || !file_begin(destination, suffix, &file, error)) {
        return false;
    }
    fputs(text_string(text), file.stream);
    return file_end(destination, &file, true, error);
}

bool destination_check(const Destination *destination, const OutputOptions *options, Error *error) {
    for (Format format = 0; format < FORMAT_COUNT; format++) {
        OutputFile file;
        struct stat old;
        Text path = {0};
        destination_path(destination, suffix_of("", format_extension(format)).text, &path);
        const bool piped = stat(text_string(&path), &old) == 0 &&
                           S_ISFIFO(old.st_mode); // a trial would end its reader
        text_free(&path);
        if (!options->format[format] || piped) {
            continue;
        }
        if (!file_begin(destination, suffix_of("", format_extension(format)).text, &file, error)) {
            return false;
        }
        discard(&file);
    }
    return true;
}

TextList destination_files(const Destination *destination) {
    TextList all = {0};
    text_add_bytes(&all, text_string(&destination->leading_files),
                   destination->leading_files.length);
    text_add_bytes(&all, text_string(&destination->other_files), destination->other_files.length);
    return all;
}

void destination_free(Destination *destination) {
    text_free(&destination->leading_files);
    text_free(&destination->other_files);
    text_free(&destination->inherited_grids);
    text_free(&destination->frames);
}

bool figures_succeeded(const Destination *destination, Error *error) {
    *error = destination->figure_error;
    return error->status == STATUS_OK;
}

// STEM.0007.csv or STEM.0007.slice-x=1.png
static bool is_later_frame(const char *name, const char *stem, const OutputOptions *options,
                           int last) {
    if (strncmp(name, stem, strlen(stem)) != 0 || name[strlen(stem)] != '.') {
        return false;
    }
    const char *number = name + strlen(stem) + 1;
    const char *rest = number + strspn(number, "0123456789");
    bool found = false;
    for (Format format = 0;
         rest - number >= 4 && rest - number <= 5 && *rest == '.' && format < FORMAT_GIF;
         format++) {
        const char *extension = strrchr(rest, '.');
        found = found ||
                (options->format[format] && strcmp(extension + 1, format_extension(format)) == 0 &&
                 (extension == rest || strncmp(rest, ".slice-", strlen(".slice-")) == 0));
    }
    return found && strtol(number, NULL, 10) > last;
}

int remove_later_frames(const Destination *destination, const OutputOptions *options, int last) {
    DIR *folder = opendir(destination->folder);
    int removed = 0;
    for (const struct dirent *entry = NULL; folder && (entry = readdir(folder)) != NULL;) {
        removed += is_later_frame(entry->d_name, destination->stem.text, options, last) &&
                   unlinkat(dirfd(folder), entry->d_name, 0) == 0;
    }
    if (folder) {
        closedir(folder);
    }
    return removed;
}

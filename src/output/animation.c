#include "output/animation.h"

#include "output/map_figure.h"
#include "output/picture.h"

#include <errno.h>
#include <stdlib.h>

// Writes the block, or reads it into new memory.
static bool transfer(FILE *spool, bool writing, void **block, size_t size) {
    if (writing) {
        return size == 0 || fwrite(*block, size, 1, spool) == 1;
    }
    *block = malloc(size + 1);
    return *block && (size == 0 || fread(*block, size, 1, spool) == 1);
}

// The labels are pointers, which stay valid, since the same process reads them back.
static bool transfer_figure(FILE *spool, bool writing, bool lines, Figure *figure) {
    void *whole = lines ? (void *)figure->lines : (void *)figure->contours;
    if (!transfer(spool, writing, &whole,
                  lines ? sizeof *figure->lines : sizeof *figure->contours)) {
        free(writing ? NULL : whole);
        return false;
    }
    *figure = lines ? (Figure){.lines = whole} : (Figure){.contours = whole};
    bool ok = true;
    for (int m = 0; !lines && m < figure->contours->map_count; m++) {
        Lattice *lattice = &figure->contours->maps[m].lattice;
        void *values = writing ? lattice->values : NULL;
        ok = ok && transfer(spool, writing, &values,
                            (size_t)lattice->count[0] * (size_t)lattice->count[1] * sizeof(double));
        lattice->values = values;
    }
    for (int p = 0; lines && p < figure->lines->panel_count; p++) {
        for (int i = 0; i < figure->lines->panels[p].curve_count; i++) {
            Series *series = &figure->lines->panels[p].curves[i].series;
            void *samples = writing ? series->samples : NULL;
            ok = ok && transfer(spool, writing, &samples, (size_t)series->count * sizeof(Sample));
            series->samples = samples;
        }
    }
    return ok;
}

bool animation_add(Animation *animation, const Scene *scene, Error *error) {
    Figure figure;
    bool ok = draw_scene(scene, &figure, error);
    animation->spool = animation->spool ? animation->spool : tmpfile();
    for (int p = 0; ok && p < (figure.lines ? figure.lines->panel_count : 1); p++) {
        Range x;
        const Range values =
            figure.lines ? panel_values(&figure.lines->panels[p], &x) : map_values(figure.contours);
        animation->values[p] =
            animation->frames > 0 ? range_union(animation->values[p], values) : values;
    }
    ok = ok &&
         ((animation->spool &&
           transfer_figure(animation->spool, true, figure.lines != NULL, &figure)) ||
          FAIL(error, STATUS_SYSTEM, "cannot keep a frame of the animation in a temporary file: %s",
               strerror(errno)));
    animation->frames += ok;
    figure_free(&figure);
    return ok;
}

static bool write_frames(const Animation *animation, const Case *c, Gif *gif, Error *error) {
    bool ok = fseek(animation->spool, 0, SEEK_SET) == 0;
    for (int frame = 0; frame < animation->frames; frame++) {
        Figure figure = {0};
        ok = (ok && transfer_figure(animation->spool, false, c->problem.grid.axes == 1, &figure)) ||
             FAIL(error, STATUS_SYSTEM, "cannot read the animation's frames back");
        for (int p = 0; ok && figure.lines && p < figure.lines->panel_count; p++) {
            Panel *panel = &figure.lines->panels[p];
            panel->y =
                range_length(panel->y) > 0 ? panel->y : panel_padded(panel, animation->values[p]);
        }
        if (ok && figure.contours) {
            style_maps(c, animation->values[0], figure.contours);
        }
        ok = ok && figure_write(c, figure,
                                (PictureTarget){.format = PICTURE_FRAME, .animation = gif}, error);
        figure_free(&figure);
        if (!ok) {
            return false;
        }
    }
    return true;
}

void animation_save(Animation *animation, Destination *destination, const Case *c) {
    OutputFile file;
    Error error;
    bool ok = animation->frames == 0 || file_begin(destination, ".gif", &file, &error);
    if (ok && animation->frames > 0) {
        Gif *gif = gif_begin(file.stream);
        ok = gif ? write_frames(animation, c, gif, &error) : OUT_OF_MEMORY(&error);
        gif_end(gif);
        ok = file_end(destination, &file, ok, &error);
    }
    if (!ok && destination->figure_error.status == STATUS_OK) {
        destination->figure_error = error;
    }
}

void animation_free(Animation *animation) {
    if (animation->spool) {
        fclose(animation->spool);
    }
}

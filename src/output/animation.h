// A GIF of many scenes. Its scales must suit all of them, so their figures wait in a temporary file
// until the last is known. Start from {0}.
#pragma once

#include "output/scene.h"

typedef struct {
    FILE *spool;
    int frames;
    Range values[MOST_PANELS]; // of each panel, or the first for all maps
} Animation;

bool animation_add(Animation *animation, const Scene *scene, Error *error);

// Writes STEM.gif, if there are any frames. A failure is kept in the destination, as for any
// figure.
void animation_save(Animation *animation, Destination *destination, const Case *c);
void animation_free(Animation *animation);

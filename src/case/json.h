// JSON as people write it, and small edits to cJSON's trees.
#pragma once

#include "base/text.h"

#include <cJSON.h>

enum { JSON_DEPTH_LIMIT = 32 };

// Allows comments (//, # and /* */) and trailing commas. Errors name the line.
bool json_parse(const char *text, cJSON **root, Error *error);

// Numbers read back exactly, which cJSON's own printer does not promise. With `pretty`, the outer
// levels get a line for each member.
void json_print(const cJSON *item, bool pretty, Text *out);

// The member with this name, in any letter case; NULL if there is none.
cJSON *json_member(const cJSON *object, const char *name);

// Gives `item` the value of `replacement`, which it takes over; the item keeps its name and place.
// Fails if `replacement` is NULL, so the result of a cJSON_Create call can go straight in.
bool json_assign(cJSON *item, cJSON *replacement, Error *error);

bool json_rename(cJSON *item, const char *name, Error *error);

// Puts the item's value inside a list.
bool json_wrap(cJSON *item, Error *error);

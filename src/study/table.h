// A study's errors as a table.
#pragma once

#include "study/study.h"

typedef enum { TABLE_TEXT, TABLE_CSV, TABLE_MARKDOWN, TABLE_LATEX, TABLE_STYLE_COUNT } TableStyle;

extern const char *const table_style_names[TABLE_STYLE_COUNT];

typedef struct {
    TableStyle style;
    bool orders, seconds;

} TableOptions;

// Columns: scheme, k, N, each norm with its order, any other varied keys, the field if there are
// several, seconds.
void table_print(const Study *study, TableOptions options, Text *out);

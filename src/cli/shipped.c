#include "cli/shipped.h"

#include "base/common.h"
#include "base/names.h"

#include <stdio.h>
#include <string.h>

const ShippedCase shipped_cases[] = {
#include "shipped_cases.inc"
};
const int shipped_case_count = COUNT_OF(shipped_cases);

const char *shipped_case(const char *name) {
    for (int i = 0; i < shipped_case_count; i++) {
        if (name_equals(name, shipped_cases[i].name)) {
            return shipped_cases[i].json;
        }
    }
    return NULL;
}

void explain_missing_case(const char *name, Error *error) {
    const char *names[COUNT_OF(shipped_cases)];
    int index = 0;
    for (int i = 0; i < shipped_case_count; i++) {
        names[i] = shipped_cases[i].name;
    }
    name_choose("case", name, names, shipped_case_count, &index, error);
    char *choices = strstr(error->message, "hoose from");
    if (choices) {
        snprintf(choices - 1, sizeof "`rbfweno list` has all", "`rbfweno list` has all");
    }
}

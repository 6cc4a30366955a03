#include "support.h"

#include "base/hash.h"
#include "solution/cursor.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

void fail_at(const char *file, int line, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    vprint_error(format, arguments);
    va_end(arguments);
    print_error("\n");
    _fail(file, line);
    abort();
}

void check_near(const char *file, int line, const char *what, double value, double expected,
                double tolerance) {
    if (!(fabs(value - expected) <= tolerance)) {
        fail_at(file, line, "%s is %.17g, not %.17g within %g", what, value, expected, tolerance);
    }
}

static Text read_source(const char *source) {
    Text bytes = {0};
    if (strchr(source, '{')) {
        for (; *source; source++) {
            text_add_char(&bytes, (char)(*source == '\'' ? '"' : *source));
        }
        return bytes;
    }
    char path[128];
    Error error;
    snprintf(path, sizeof path, "cases/%s.json", source);
    CHECK(case_read_file(path, &bytes, &error), "%s", error.message);
    return bytes;
}

static void copy_values(Result *result) {
    result->nx = grid_output_points(&result->c->problem.grid, 0);
    result->ny = box_size(box_rows(grid_box(&result->c->problem.grid)));
    result->fields = result->c->problem.equation->fields;
    result->values = calloc((size_t)(result->nx * result->ny * result->fields), sizeof(double));
    CHECK(result->values, "out of memory");
    Cursor cursor;
    double *next = result->values;
    for (cursor_over(&cursor, solution_of(result), NULL, 0); cursor_next(&cursor);
         next += result->fields) {
        memcpy(next, cursor.value, (size_t)result->fields * sizeof *next);
    }
}

Result try_case(const char *source, const char *overrides, ...) {
    Result result = {0};
    char words[1024];
    va_list arguments;
    va_start(arguments, overrides);
    vsnprintf(words, sizeof words, overrides, arguments);
    va_end(arguments);
    snprintf(result.label, sizeof result.label, "%.100s %.250s", source, words);

    const char *items[32];
    int count = 0;
    SolverOptions options = {SINGLE_RANK, 1};
    char *rest = NULL;
    for (char *word = strtok_r(words, " ", &rest); word; word = strtok_r(NULL, " ", &rest)) {
        if (strncmp(word, "threads=", strlen("threads=")) == 0) {
            options.threads = (int)strtol(word + strlen("threads="), NULL, 10);
        } else {
            const size_t key = strcspn(word, "=") + 1;
            int place = 0;
            while (place < count && strncmp(items[place], word, key) != 0) {
                place++;
            }
            items[place] = word;
            count += place == count;
        }
    }
    Text bytes = read_source(source);
    Error error;
    const bool ok =
        case_parse(&bytes, (Overrides){.count = count, .items = items}, &result.c, &error) &&
        case_solver(result.c, options, &result.solver, &error) && exact_check(result.c, &error) &&
        solver_run(result.solver, &error);
    text_free(&bytes);
    if (!ok) {
        result.error = error;
    }
    if (result.solver) {
        copy_values(&result);
    }
    return result;
}

Result succeeded(Result result) {
    CHECK(result.error.status == STATUS_OK, "%s: %s", result.label, result.error.message);
    return result;
}

void release(Result *result) {
    free(result->values);
    solver_free(result->solver);
    case_free(result->c);
}

double error_in(Norm norm, Result result) {
    const Errors errors = errors_of(result.c, result.solver);
    CHECK(errors.known[0], "%s: no exact solution", result.label);
    release(&result);
    return errors.norms[0].of[norm];
}

double total_variation(const Result *result) {
    double sum = 0;
    for (int64_t i = 1; i < result->nx; i++) {
        sum += fabs(value_at(result, i, 0, 0) - value_at(result, i - 1, 0, 0));
    }
    return sum;
}

MethodText method_text(int index) {
    MethodText result = {""};
    for (int s = 0, found = 0; s < 2 * scheme_count;
         s++) { // all with k = 2 or 3, then the wider ones
        for (int k = s < scheme_count ? 2 : 4; k <= (s < scheme_count ? 3 : 5); k++) {
            const Scheme *scheme = &schemes[s % scheme_count];
            if (scheme->order[k - 1] && strcmp(scheme->name, "UPWIND") != 0 && found++ == index) {
                snprintf(result.text, sizeof result.text, "scheme=%s k=%d", scheme->name, k);
            }
        }
    }
    return result;
}

double random_number(uint64_t *seed) {
    *seed = hash_add(*seed, 0);
    return (double)(*seed >> 11) * 0x1p-52 - 1;
}

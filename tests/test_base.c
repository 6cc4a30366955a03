// Number printing, escaping and file names.
#include "support.h"

#include "base/escape.h"
#include "base/machine.h"
#include "base/number.h"
#include "base/sum.h"
#include "output/stem.h"
#include "plot/colormap.h"
#include "plot/series.h"
#include "plot/ticks.h"

#include <float.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void check_round_trip(double value) {
    const NumberText number = number_text(value);
    CHECK(strtod(number.text, NULL) == value, "%.17g printed as %s", value, number.text);
}

TEST(numbers_read_back_exactly) {
    uint64_t seed = 1;
    for (int i = 0; i < 200000; i++) {
        check_round_trip(random_number(&seed) * pow(10, 20 * random_number(&seed)));
    }
    for (int exponent = -1074; exponent < 1024;
         exponent++) { // where the spacing of doubles changes
        check_round_trip(ldexp(1, exponent));
        check_round_trip(nextafter(ldexp(1, exponent), 0));
    }
    check_round_trip(DBL_MAX);
}

TEST(numbers_are_short) {
    static const char *const texts[] = {
        "0",          "1",      "-2.5",  "0.1",       "0.30000000000000004",
        "1000000000", "0.0001", "1e-05", "-1.25e-07", "123456.789",
        "1e-40",      "1e+100"};
    for (int i = 0; i < COUNT_OF(texts); i++) {
        const NumberText number = number_text(strtod(texts[i], NULL));
        assert_string_equal(number.text, texts[i]);
    }
}

TEST(text_stays_text) {
    static const struct {
        Escape language;
        const char *in, *out;
    } examples[] = {
        {ESCAPE_JSON, "a\"\\\n\xFF", "\"a\\\"\\\\\\u000a\xEF\xBF\xBD\""},
        {ESCAPE_XML, "<a&b>", "&#60;a&#38;b&#62;"},
        {ESCAPE_CSV, "a,\"b\"", "\"a,\"\"b\"\"\""},
        {ESCAPE_CSV, "-sin(x)", "'-sin(x)"},
        {ESCAPE_CSV, "-1.5", "-1.5"},
        {ESCAPE_LATEX, "a_b%\\", "a\\_b\\%\\texttt{\\symbol{92}}"},
        {ESCAPE_MARKDOWN, "a|b*", "a\\|b\\*"},
        {ESCAPE_SHELL, "it's $x", "'it'\\''s $x'"},
        {ESCAPE_PLAIN, "\033[2J", " [2J"},
    };
    for (int i = 0; i < COUNT_OF(examples); i++) {
        Text text = {0};
        text_add_escaped(&text, examples[i].language, examples[i].in);
        assert_string_equal(text_string(&text), examples[i].out);
        text_free(&text);
    }
}

TEST(stems_are_safe_and_distinct) {
    char long_value[2][400];
    for (int i = 0; i < 2; i++) {
        snprintf(long_value[i], sizeof long_value[i], "description=%0300d", i);
    }
    const char *const overrides[] = {"T=1/pi",    "T=1*pi",      "T=1-pi",
                                     "x=../../y", long_value[0], long_value[1]};
    for (int i = 0; i < COUNT_OF(overrides); i++) {
        const Stem stem = stem_with("sod", (Overrides){.count = 1, .items = &overrides[i]});
        assert_null(strpbrk(stem.text, "/*"));
        for (int j = 0; j < i; j++) {
            const Stem other = stem_with("sod", (Overrides){.count = 1, .items = &overrides[j]});
            assert_string_not_equal(stem.text, other.text);
        }
    }
}

TEST(ticks_are_round_and_inside_their_range) {
    const Ticks ticks = linear_ticks((Range){-0.13, 0.52}, 5);
    assert_int_equal(ticks.count, 3);
    assert_string_equal(ticks.label[2], "0.4");
    uint64_t seed = 2;
    for (int i = 0; i < 2000; i++) {
        const double low = random_number(&seed) * pow(10, 30 * random_number(&seed));
        const Range range = visible_range((Range){low, low + pow(10, 30 * random_number(&seed))});
        const Ticks some = linear_ticks(range, 6);
        assert_in_range(some.count, 2, 7);
        assert_string_not_equal(some.label[0], some.label[1]);
        assert_true(some.value[0] >= range.low - 1e-5 * range_length(range));
    }
}

TEST(thinning_a_curve_keeps_its_spikes) {
    Series series = {.bucket = series_bucket(1e6)};
    for (int i = 0; i < 1000000; i++) {
        series_add(&series, i, i == 123457 ? 5 : i == 123460 ? -7 : sin(i));
    }
    Range seen = {0, 0};
    for (int i = 0; i < series.count; i++) {
        seen = (Range){fmin(seen.low, series.samples[i].y), fmax(seen.high, series.samples[i].y)};
        assert_true(i == 0 || series.samples[i].x > series.samples[i - 1].x);
    }
    assert_true(series.count <= 6000 && seen.low == -7 && seen.high == 5);
    free(series.samples);
}

// CIE L*, which is another scale than the one the map is built in.
static double lightness(uint32_t rgb) {
    static const double weights[] = {0.0722, 0.7152, 0.2126};
    double luminance = 0;
    for (int i = 0; i < 3; i++) {
        luminance += weights[i] * pow(((rgb >> (8 * i) & 0xFF) / 255.0 + 0.055) / 1.055, 2.4);
    }
    return 116 * cbrt(luminance) - 16;
}

TEST(the_colour_map_brightens_evenly) {
    const Colormap map = colormap_create();
    const double span = lightness(colormap_at(&map, 1)) - lightness(colormap_at(&map, 0));
    for (int i = 0; i < 8; i++) {
        CHECK_RELATIVE(lightness(colormap_at(&map, (i + 1) / 8.0)) -
                           lightness(colormap_at(&map, i / 8.0)),
                       span / 8, 0.25);
    }
}

TEST(sums_are_exact_in_any_order) {
    uint64_t seed = 7;
    double terms[500];
    Sum sum = {0};
    for (int i = 0; i < COUNT_OF(terms); i++) {
        terms[i] = random_number(&seed) * pow(10, 308 * random_number(&seed));
        sum_add(&sum, terms[i]);
    }
    sum_add(&sum, -0.1);
    for (int i = 0; i < COUNT_OF(terms); i++) {
        sum_add(&sum, -terms[i * 7 % COUNT_OF(terms)]);
    }
    CHECK_NEAR(sum_value(sum), -0.1, 0);
}

TEST(the_tightest_control_group_limits_the_memory) {
    CHECK_NEAR(machine_group_limit("tests/data/cgroup/version2", "tests/data/cgroup"), 3e6, 0);
    CHECK_NEAR(machine_group_limit("tests/data/cgroup/version1", "tests/data/cgroup"), 2e6, 0);
    assert_true(isinf(machine_group_limit("missing", "tests/data/cgroup")));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(numbers_read_back_exactly),
        cmocka_unit_test(numbers_are_short),
        cmocka_unit_test(text_stays_text),
        cmocka_unit_test(stems_are_safe_and_distinct),
        cmocka_unit_test(ticks_are_round_and_inside_their_range),
        cmocka_unit_test(thinning_a_curve_keeps_its_spikes),
        cmocka_unit_test(the_colour_map_brightens_evenly),
        cmocka_unit_test(sums_are_exact_in_any_order),
        cmocka_unit_test(the_tightest_control_group_limits_the_memory),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

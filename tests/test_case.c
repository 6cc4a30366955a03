// The case reader: what it forgives, and what it refuses.
#include "support.h"

#include <string.h>

#define BURGERS "'equation':'burgers','domain':[-1,1],'ic':{'u':'x^2'},'bc':'periodic','N':20"

static void check_same_case(Result a, Result b) {
    assert_string_equal(text_string(&a.c->json), text_string(&b.c->json));
    release(&a);
    release(&b);
}

TEST(loose_spelling_gives_the_same_case) {
    static const char *const typed[] = {
        "\xEF\xBB\xBF{" BURGERS ",'T':0,'CFL':0.5,'scheme':'WENO-JS'}",
        "// a comment\r\n{" BURGERS
        ", /* 'x' */ 'T':0, # more\r'CFL':0.5,'scheme':'WENO-JS',\r\n}\r\n",
        "{" BURGERS ",' t ':'0','cfl':' 1/2 ','Scheme':' weno_js ','K':3.0,'RBF-Guard':'True'}",
        "{'$schema':'x'," BURGERS ",\xC2\xA0'T':0,'CFL':'5e-1','scheme':'Weno "
        "JS','dt':null,'output':{'Formats':['CSV','png',],}}",
    };
    for (int i = 0; i < COUNT_OF(typed); i++) {
        check_same_case(RUN(typed[i], " "), RUN("{" BURGERS "}", "T=0 CFL=0.5 scheme=WENO-JS"));
    }
}

TEST(wide_encodings_and_code_pages_are_decoded) {
    static const char narrow[] = "{\"description\":\"caf\xE9\",\"equation\":\"burgers\",\"domain\":"
                                 "[0,1],\"ic\":1,\"bc\":\"wall\",\"N\":9,\"T\":1}";
    for (int form = 2; form < 12; form++) { // 1, 2 or 4 bytes; either order; with a mark or without
        const int width = 1 << form / 4;
        Text bytes = {0};
        for (int i = width > 1 && form % 2 ? -1 : 0; i < (int)strlen(narrow); i++) {
            const uint32_t unit = i < 0 ? 0xFEFF : (unsigned char)narrow[i];
            for (int b = 0; b < width; b++) {
                text_add_char(&bytes, (char)(unit >> 8 * (form / 2 % 2 ? b : width - 1 - b)));
            }
        }
        Case *c = NULL;
        Error error;
        CHECK(case_parse(&bytes, (Overrides){0}, &c, &error), "form %d: %s", form, error.message);
        assert_string_equal(text_string(&c->description), "caf\xC3\xA9");
        assert_int_equal(c->warnings.length > 0, width == 1);
        case_free(c);
        text_free(&bytes);
    }
}

TEST(formulas_mean_what_they_say) {
    static const struct {
        const char *text;
        double value; // at x = 0.5, t = 2
    } formulas[] = {
        {"x**2", 0.25},
        {"-x^2", -0.25},
        {"2^3^2", 512},
        {"2^-1", 0.5},
        {"PI", PI},
        {"Sin (pi*X)", 1},
        {"log(e)", 1},
        {"log10(1E3)", 3},
        {"0<x and x<1", 1},
        {"x==0.5 || t<0", 1},
        {"x<0 ? 1 : t", 2},
        {"max(0,x)", 0.5},
        {"mod(-x, t)", 1.5},
        {"sgn(-x)*.5", -0.5},
        {"\u2212x \u00D7 \u03C0", -PI / 2},
        {"(x<1) + (t>1)", 2},
        {"dx*x", 0.125},
        {"atan2(x, x)", PI / 4},
        {"+1.", 1},
        {"0.5 && 1", 1},
        {"x || 0", 1},
        {"min(3, t, x)", 0.5},
        {"t<0 ? 1 : x<0 ? 2 : 3", 3},
        {"2*-x^-1", -4},
        {"t/2/x", 2},
    };
    const Scope scope = {.axes = 1, .constant_count = 1, .constants = {{"dx", 0.25}}};
    for (int i = 0; i < COUNT_OF(formulas); i++) {
        Formula *formula = NULL;
        Error error;
        double value = 0;
        CHECK(formula_compile("key", formulas[i].text, &scope, &formula, &error) &&
                  formula_evaluate(formula, &(Point){.position = {0.5}, .t = 2}, &value, &error),
              "%s", error.message);
        CHECK_NEAR(value, formulas[i].value, 1e-15);
        formula_free(formula);
    }
}

TEST(overrides_reach_any_key) {
    Result result = RUN("double_mach", "N=16x8 T=0 dt=dx/4 ic.1.rho=2 bc.right=wall "
                                       "output.slices=x=1,y=0.25 output.window=1:2:0:0.5");
    const Case *c = result.c;
    assert_true(result.nx == 16 && result.ny == 8 && c->method.dt == 0.0625 && c->method.cfl == 0);
    assert_true(value_at(&result, 15, 0, 0) == 2 &&
                side_has(&c->problem.sides[SIDE_RIGHT], BC_WALL));
    assert_true(c->output.slice_count == 2 && c->output.slices[1].position == 0.25 &&
                c->output.window.range[1].high == 0.5);
    release(&result);
    check_same_case(RUN("double_mach", "T=0 N=40"), RUN("double_mach", "T=0 N=[40,10]"));
    check_same_case(RUN("sod", "T=0 bc.left=wall"),
                    RUN("sod", "T=0 bc={\"left\":\"wall\",\"right\":\"outflow\"}"));
    check_same_case(RUN("{" BURGERS ",'dt':0.1}", "T=0 CFL=0.4"), RUN("{" BURGERS "}", "T=0"));
}

static void check_refused(Result result, const char *expected) {
    CHECK(result.error.status == STATUS_BAD_INPUT && strstr(result.error.message, expected),
          "%s: expected \"%s\", got \"%s\"", result.label, expected, result.error.message);
    release(&result);
}

TEST(bad_input_is_refused_with_its_cause) {
    static const char *const examples[][3] = {
        {"{" BURGERS "}", "", "missing key \"T\""},
        {"{" BURGERS ",\n'T':1,\n't':2}", "", "duplicate key \"T\""},
        {"{" BURGERS ",\n'T':1\n'k':2}", "", "line 3"},
        {"{" BURGERS ",'T':0,5}", "", "decimal comma"},
        {"{" BURGERS ",'T':1}\n}", "", "line 2, column 1: text after the closing brace"},
        {"{" BURGERS ",'T':1", "", "closing bracket"},
        {"{" BURGERS ",'T':1} /*", "", "comment"},
        {"{" BURGERS ",'T':'1\\u00002'}", "", "NUL"},
        {"{" BURGERS ",'T':1e999}", "", "T: expected a finite number"},
        {"{" BURGERS ",'T':1,'CFL':0.4,'dt':0.1}", "", "CFL and dt"},
        {"{" BURGERS ",'T':1,'gamma':1.4}", "", "gamma: the burgers equation has no"},
        {"[{}]", "", "JSON object"},
        {"sod", "shceme=ENO", "unknown key \"shceme\"; did you mean \"scheme\"?"},
        {"sod", "scheme=RBF-WENO-SJ", "did you mean \"RBF-WENO-JS\"?"},
        {"sod", "formats=csv", "did you mean output.formats"},
        {"sod", "ic.left.roh=1", "ic.left: unknown key \"roh\"; did you mean \"rho\"?"},
        {"sod", "ic.left.p=null", "missing key \"ic.left.p\""},
        {"sod", "scheme=all", "one scheme"},
        {"sod", "N=10 n=20", "duplicate overrides"},
        {"sod", "CFL=0,5", "CFL: \"0,5\": unexpected comma; for a decimal comma"},
        {"sod", "CFL=0", "CFL: expected a number above 0, got 0"},
        {"sod", "k=4", "k: expected 2 or 3 for RBF-WENO-JS, got 4"},
        {"sod", "N=200.5", "got 200.5"},
        {"sod", "N=2", "too small for the stencil"},
        {"sod", "N=20x20", "one number for a 1D domain"},
        {"sod", "N=1e12", "GiB of memory"},
        {"vortex", "N=1e15", "GiB of memory"},
        {"sod", "T=-1", "T: expected 0 or more"},
        {"sod", "T=1e30", "limit of 1e+12 steps"},
        {"sod", "T=1/0", "not finite"},
        {"sod", "gamma=1", "above 1"},
        {"sod", "domain=[1,0]", "reversed"},
        {"sod", "bc.left=periodic", "bc.left is periodic, but its partner bc.right is not"},
        {"sod", "bc.top=wall", "unknown key \"top\""},
        {"sod", "bc={\"type\":\"wall\",\"rho\":1}", "only a dirichlet condition"},
        {"sod", "grid=nodes", "1D periodic"},
        {"sod", "rbf_switch=curvature", "k=2 only"},
        {"sod", "rbf_guard=2", "true or false"},
        {"sod", "weno_epsilon=0", "weno_epsilon"},
        {"sod", "ic.right.p=-1", "p must be positive, but is -1 at x = 0.0025"},
        {"sod", "ic.left.u=1e200", "double precision"},
        {"sod", "output.every=1e-9", "limit is 10000"},
        {"sod", "output.slices=y=0", "a 1D case has no"},
        {"sod", "output.window=2:3", "overlaps the domain"},
        {"sod", "output.diagnostics=true scheme=ENO", "RBF scheme"},
        {"sod", "exact.rho=sqrt(x)",
         "exact.rho: \"sqrt(x)\" is not finite at x = -0.4975, t = 0.2"},
        {"double_mach", "output.slices=y=2", "a place in the domain"},
        {"double_mach", "bc.bottom.1.where=x>1", "bc.bottom: no condition covers x = 0.16875"},
        {"blast", "ic.2.where=x>0.95", "ic: no state covers x = 0.900625"},
        {"blast", "ic.0.where=null", "never used"},
        {"blast", "ic.0.where=x=0", "write =="},
        {"blast", "ic.0.where=0<x<1", "0<x && x<1"},
        {"burgers_sine", "ic.u=1/x N=21", "is not finite at x = 0,"},
        {"burgers_sine", "ic.u=sin(0,5)", "decimal comma"},
        {"burgers_sine", "ic.u=sni(x)", "did you mean \"sin\"?"},
        {"burgers_sine", "ic.u=max(0,sqrt(x))", "is not finite"},
        {"burgers_sine", "ic.u=min(sqrt(x),0)", "is not finite"},
        {"burgers_sine", "ic.u=sign(log(x))", "is not finite"},
        {"{" BURGERS ",'T':'1\\uZZZZ+100'}", "", "cannot read the formula"},
        {"burgers_sine", "ic.u=y", "unknown name \"y\""},
        {"burgers_sine", "ic.u=x*T", "ambiguous"},
        {"burgers_sine", "ic.u=2x", "ic.u: \"2x\""},
        {"burgers_sine", "ic.u=(x", "has no \")\""},
        {"burgers_sine", "ic.u=", "ic.u: \"\""},
        {"advection_step", "bc.left.u=sqrt(0.1-t)",
         "bc.left.u: \"sqrt(0.1-t)\" is not finite at x = -1.005, t = 0.1"},
    };
    for (int i = 0; i < COUNT_OF(examples); i++) {
        check_refused(try_case(examples[i][0], "%s", examples[i][1]), examples[i][2]);
    }
}

static void check_limit(const char *start, const char *repeated, int count, const char *end,
                        const char *expected) {
    Text text = {0};
    text_add(&text, start);
    for (int i = 0; i < count; i++) {
        text_add(&text, repeated);
    }
    text_add(&text, end);
    check_refused(try_case(text_string(&text), " "), expected);
    text_free(&text);
}

TEST(limits_are_enforced) {
    check_limit("{", " ", CASE_SIZE_LIMIT, "}", "limit of 1 MiB");
    check_limit("{'ic':", "[", 5000, "}", "limit of 32");
    check_limit("{" BURGERS ",'T':'", "1+", 5000, "1'}", "limit of 10000 characters");
    check_limit("{" BURGERS ",'T':'", "9", 2100, "*pi'}", "not finite");
    check_limit("{" BURGERS ",'T':'", "(", 101, "1'}", "limit of 100");
    check_limit("{" BURGERS ",'T':1,'exact':[", "{},", 1001, "]}", "limit is 1000");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(loose_spelling_gives_the_same_case),
        cmocka_unit_test(wide_encodings_and_code_pages_are_decoded),
        cmocka_unit_test(formulas_mean_what_they_say),
        cmocka_unit_test(overrides_reach_any_key),
        cmocka_unit_test(bad_input_is_refused_with_its_cause),
        cmocka_unit_test(limits_are_enforced),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}

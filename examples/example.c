// Uses the rbfweno library: first the kernel on an array, then a whole case.
//
//     cc example.c $(pkg-config --cflags --libs rbfweno) -o example && ./example sod.json
#include <rbfweno/rbfweno.h>

#include <stdio.h>

enum { CELLS = 100 };

int main(int argc, char *argv[]) {
    rbfweno_error error;

    // The averages of x^2 over the cells [0, 1] .. [5, 6]. The face in the middle is at x = 3.
    const double averages[] = {1.0 / 3, 7.0 / 3, 19.0 / 3, 37.0 / 3, 61.0 / 3, 91.0 / 3};
    const rbfweno_method method = {.scheme = "RBF-WENO-Z", .k = 3};
    double left = 0;
    double right = 0;
    if (rbfweno_reconstruct(&method, averages, 6, &left, &right, &error) != RBFWENO_OK) {
        fprintf(stderr, "%s\n", error.message);
        return 1;
    }
    printf("x^2 at 3: %g from the left, %g from the right\n", left, right);

    const char *const overrides[] = {"N=100", "scheme=RBF-ENO", NULL};
    rbfweno_simulation *sod = NULL;
    double density[CELLS];
    double norms[3];
    if (rbfweno_load(argc > 1 ? argv[1] : "cases/sod.json", overrides, &sod, &error) !=
            RBFWENO_OK ||
        rbfweno_run(sod, &error) != RBFWENO_OK ||
        rbfweno_read(sod, "rho", density, CELLS, &error) != RBFWENO_OK ||
        rbfweno_errors(sod, "rho", norms, &error) != RBFWENO_OK) {
        fprintf(stderr, "%s\n", error.message);
        rbfweno_free(sod);
        return 1;
    }
    printf("t = %g: density %.3f behind the shock, L1 error %.1e\n", rbfweno_time(sod), density[76],
           norms[0]);
    rbfweno_free(sod);
    return 0;
}

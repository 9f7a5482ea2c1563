/* The problems of src/problems.rs, each solved for its own shape with FLINT.

   usage: flint-peer THREADS PROBLEM PARAMETER DEGREE

   Every coefficient up to the degree is computed and kept, and one number is printed. A homogeneous
   part in x and y is a polynomial in y/x. */

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <flint/fmpq.h>
#include <flint/fmpq_poly.h>
#include <flint/fmpz_mpoly.h>
#include <flint/fmpz_poly.h>
#include <flint/nmod.h>
#include <flint/nmod_poly.h>
#include <flint/ulong_extras.h>

#define NEW(type, name) type##_t name; type##_init(name)
#define NEW_MOD(name, p) nmod_poly_t name; nmod_poly_init(name, p)

/* Zeroed memory is a valid fmpz_poly. */
static fmpz_poly_struct *parts(slong degree) {
    return calloc(degree + 1, sizeof(fmpz_poly_struct));
}

static void print_integer(const fmpz_poly_t f, slong i) {
    NEW(fmpz, c);
    fmpz_poly_get_coeff_fmpz(c, f, i);
    fmpz_print(c);
}

static void print_rational(const fmpq_poly_t f, slong i) {
    NEW(fmpq, c);
    fmpq_poly_get_coeff_fmpq(c, f, i);
    fmpq_print(c);
}

/* The parts of 1/(1 + x + y). */
static fmpz_poly_struct *alternating_binomials(slong degree) {
    fmpz_poly_struct *f = parts(degree);
    NEW(fmpz_poly, ratio);
    fmpz_poly_set_coeff_si(ratio, 0, -1);
    fmpz_poly_set_coeff_si(ratio, 1, -1);
    fmpz_poly_one(f);
    for (slong d = 0; d < degree; d++) fmpz_poly_mul(f + d + 1, f + d, ratio);
    return f;
}

static void inverse_2(ulong unused, slong degree) {
    print_integer(alternating_binomials(degree) + degree, degree / 2);
}

static void inverse_3(ulong unused, slong degree) {
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_ctx_init(ring, 3, ORD_LEX);
    fmpz_mpoly_t ratio, *f = malloc((degree + 1) * sizeof(fmpz_mpoly_t));
    fmpz_mpoly_init(ratio, ring);
    fmpz_mpoly_set_str_pretty(ratio, "-x1-x2-x3", NULL, ring);
    for (slong d = 0; d <= degree; d++) {
        fmpz_mpoly_init(f[d], ring);
        if (d == 0) fmpz_mpoly_one(f[d], ring);
        else fmpz_mpoly_mul(f[d], f[d - 1], ratio, ring);
    }
    NEW(fmpz, c);
    fmpz_mpoly_get_coeff_fmpz_ui(c, f[degree], (ulong[]){degree / 2, degree / 4, degree / 4}, ring);
    fmpz_print(c);
}

/* Takes from `out` the part of degree d of f*g, without the products that have f[0]. */
static void subtract_product(fmpz_poly_t out, fmpz_poly_struct *f, fmpz_poly_struct *g, slong d) {
    NEW(fmpz_poly, product);
    for (slong i = 1; i <= d; i++) {
        fmpz_poly_mul(product, f + i, g + d - i);
        fmpz_poly_sub(out, out, product);
    }
    fmpz_poly_clear(product);
}

/* z^k/(1 + x + y) + z^(k-1) + ... + z^2 + y*z + x = (z^2 + p1*z + p0) * unit. */
static void weierstrass(ulong k, slong degree) {
    fmpz_poly_struct *p0 = parts(degree), *p1 = parts(degree), *unit[k + 1];
    for (ulong i = 0; i <= k; i++) {
        unit[i] = i == k - 2 ? alternating_binomials(degree) : parts(degree);
        if (i < k - 2) fmpz_poly_one(unit[i]);
    }
    for (slong d = 1; d <= degree; d++) {
        NEW(fmpz_poly, low);
        NEW(fmpz_poly, high);
        fmpz_poly_set_coeff_si(low, 0, d == 1);
        subtract_product(low, p0, unit[0], d);
        fmpz_poly_swap(p0 + d, low);
        fmpz_poly_set_coeff_si(high, 1, d == 1);
        subtract_product(high, p0, unit[1], d);
        subtract_product(high, p1, unit[0], d);
        fmpz_poly_swap(p1 + d, high);
        for (slong i = k - 3; i >= 0; i--) {
            subtract_product(unit[i] + d, p1, unit[i + 1], d);
            subtract_product(unit[i] + d, p0, unit[i + 2], d);
        }
    }
    print_integer(p0 + degree, degree / 2);
}

/* Newton's iteration on the polynomial f of degree k, from the constant term of `root`. */
static void lift_root(fmpq_poly_t root, fmpq_poly_t *f, slong k, slong length) {
    if (length == 1) return;
    slong half = (length + 1) / 2;
    lift_root(root, f, k, half);
    NEW(fmpq_poly, value);
    NEW(fmpq_poly, slope);
    fmpq_poly_set(value, f[k]);
    while (k--) {
        fmpq_poly_mullow(slope, slope, root, length - half);
        fmpq_poly_add_series(slope, slope, value, length - half);
        fmpq_poly_mullow(value, value, root, length);
        fmpq_poly_add(value, value, f[k]);
    }
    fmpq_poly_shift_right(value, value, half);
    fmpq_poly_div_series(value, value, slope, length - half);
    fmpq_poly_shift_left(value, value, half);
    fmpq_poly_sub(root, root, value);
    fmpq_poly_clear(value);
    fmpq_poly_clear(slope);
}

/* All the factors of (z - 1)*...*(z - k) + x*(z^(k-1) + z). */
static void hensel(ulong k, slong degree) {
    fmpz at_origin[k];
    for (ulong i = 0; i < k; i++) at_origin[i] = i + 1;
    NEW(fmpz_poly, product);
    fmpz_poly_product_roots_fmpz_vec(product, at_origin, k);
    fmpq_poly_t f[k + 1];
    for (ulong i = 0; i <= k; i++) {
        fmpq_poly_init(f[i]);
        fmpq_poly_set_fmpz(f[i], product->coeffs + i);
        fmpq_poly_set_coeff_si(f[i], 1, i == 1 || i == k - 1);
    }
    NEW(fmpq, squares);
    NEW(fmpq, c);
    for (ulong i = 0; i < k; i++) {
        NEW(fmpq_poly, root);
        fmpq_poly_set_fmpz(root, at_origin + i);
        lift_root(root, f, k, degree + 1);
        fmpq_poly_get_coeff_fmpq(c, root, degree);
        fmpq_addmul(squares, c, c);
    }
    fmpq_print(squares);
}

/* exp(exp(x) - 1) if `bell`, and otherwise 1/(2 - exp(x)); over Q if p is 0. */
static void of_exponential(int bell, ulong p, slong degree) {
    if (p == 0) {
        NEW(fmpq_poly, f);
        fmpq_poly_set_coeff_si(f, 1, 1);
        fmpq_poly_exp_series(f, f, degree + 1);
        if (!bell) fmpq_poly_neg(f, f);
        fmpq_poly_set_coeff_si(f, 0, !bell);
        (bell ? fmpq_poly_exp_series : fmpq_poly_inv_series)(f, f, degree + 1);
        print_rational(f, degree);
    } else {
        NEW_MOD(f, p);
        NEW_MOD(g, p);
        nmod_poly_set_coeff_ui(g, 1, 1);
        nmod_poly_exp_series(f, g, degree + 1);
        if (!bell) nmod_poly_neg(f, f);
        nmod_poly_set_coeff_ui(f, 0, !bell);
        (bell ? nmod_poly_exp_series : nmod_poly_inv_series)(g, f, degree + 1);
        flint_printf("%wu", nmod_poly_get_coeff_ui(g, degree));
    }
}

static void bell(ulong p, slong degree) { of_exponential(1, p, degree); }
static void fubini(ulong p, slong degree) { of_exponential(0, p, degree); }

/* 1/(2 - exp(x + y + x*y)), by Kronecker substitution with a row for each degree. */
static void dense(ulong p, slong degree) {
    slong width = degree + 1;
    NEW_MOD(f, p);
    NEW_MOD(inverse, p);
    nmod_poly_set_coeff_ui(f, width * width - 1, 1);
    ulong (*row)[width] = (void *)f->coeffs;
    row[0][0] = p - 1;
    /* The Euler operator gives d*e[d] = (x + y)*e[d-1] + 2*x*y*e[d-2]. */
    for (slong d = 1; d <= degree; d++) {
        ulong reciprocal = n_invmod(d, p);
        for (slong j = 0; j <= d; j++) {
            ulong sum = row[d - 1][j];
            if (j > 0) sum += row[d - 1][j - 1];
            if (j > 0 && d > 1) sum += 2 * row[d - 2][j - 1];
            row[d][j] = nmod_mul(nmod_set_ui(sum, f->mod), reciprocal, f->mod);
        }
    }
    row[0][0] = 1;
    nmod_poly_inv_series(inverse, f, width * width);
    flint_printf("%wu", nmod_poly_get_coeff_ui(inverse, degree * width + degree / 2));
}

/* Newton's iteration on t = x*exp(t). */
static void grow_trees(nmod_poly_t t, slong length) {
    if (length == 1) return;
    slong half = (length + 1) / 2;
    grow_trees(t, half);
    NEW_MOD(side, t->mod.n);
    NEW_MOD(step, t->mod.n);
    nmod_poly_exp_series(side, t, length - 1);
    nmod_poly_shift_left(side, side, 1);
    nmod_poly_shift_right(step, side, half);
    nmod_poly_set_coeff_ui(side, 0, t->mod.n - 1);
    nmod_poly_div_series(step, step, side, length - half);
    nmod_poly_shift_left(step, step, half);
    nmod_poly_sub(t, t, step);
    nmod_poly_clear(side);
    nmod_poly_clear(step);
}

static void trees(ulong p, slong degree) {
    NEW_MOD(t, p);
    grow_trees(t, degree + 1);
    flint_printf("%wu", nmod_poly_get_coeff_ui(t, degree));
}

static void fateman(ulong unused, slong degree) {
    fmpz_mpoly_ctx_t ring;
    fmpz_mpoly_ctx_init(ring, 4, ORD_DEGLEX);
    fmpz_mpoly_t f[3];
    for (int i = 0; i < 3; i++) fmpz_mpoly_init(f[i], ring);
    fmpz_mpoly_set_str_pretty(f[0], "1+x1+x2+x3+x4", NULL, ring);
    fmpz_mpoly_pow_ui(f[0], f[0], degree, ring);
    fmpz_mpoly_add_ui(f[1], f[0], 1, ring);
    fmpz_mpoly_mul(f[2], f[0], f[1], ring);
    NEW(fmpz, c);
    ulong half = degree / 2;
    fmpz_mpoly_get_coeff_fmpz_ui(c, f[2], (ulong[]){half, half, half, half}, ring);
    fmpz_print(c);
}

static const struct {
    const char *name;
    void (*solve)(ulong, slong);
} PROBLEMS[] = {
    {"inverse-2", inverse_2}, {"inverse-3", inverse_3}, {"weierstrass", weierstrass},
    {"hensel", hensel},       {"bell", bell},           {"fubini", fubini},
    {"dense", dense},         {"trees", trees},         {"fateman", fateman},
};

int main(int count, char **arguments) {
    for (size_t i = 0; count == 5 && i < sizeof PROBLEMS / sizeof *PROBLEMS; i++) {
        if (strcmp(arguments[2], PROBLEMS[i].name) == 0) {
            flint_set_num_threads(atoi(arguments[1]));
            PROBLEMS[i].solve(strtoull(arguments[3], NULL, 10), atol(arguments[4]));
            return 0;
        }
    }
    fputs("usage: flint-peer THREADS PROBLEM PARAMETER DEGREE\n", stderr);
    return 2;
}

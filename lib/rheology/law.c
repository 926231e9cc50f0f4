#include "rheology/law.h"

#include <ctype.h>

_Static_assert((int)COEFFICIENT_COUNT <= (int)MOST_COEFFICIENTS, "a Law holds every coefficient");

double law_relative_phi(const Law *law, double J)
{
    return 1 / (1 + sqrt(law->value[K_N] * J));
}

double law_phi(const Law *law, double J)
{
    return law->value[PHI_M] * law_relative_phi(law, J);
}

static Law phi_gradient(const Law *law, double J)
{
    const double r = law_relative_phi(law, J);
    return (Law){{[PHI_M] = r, [K_N] = -law->value[PHI_M] * r * (1 - r) / 2}};
}

double law_mu(const Law *law, double J)
{
    const double *c = law->value;
    /* With a constant contact friction, as in Tapia's laws, J_f has no meaning. */
    const double rise = c[MU_2] == c[MU_1] ? 0 : (c[MU_2] - c[MU_1]) / (1 + c[J_F] / J);
    return c[MU_1] + rise + c[A_MU] * sqrt(J) + c[B_MU] * J;
}

static Law mu_gradient(const Law *law, double J)
{
    const double *c = law->value, flow = 1 / (1 + c[J_F] / J);
    return (Law){{
        [MU_1] = 1 - flow,
        [MU_2] = flow,
        [J_F] = -(c[MU_2] - c[MU_1]) * flow * (1 - flow),
        [A_MU] = sqrt(J),
        [B_MU] = J,
    }};
}

double law_mu_with_creep(const Law *law, double J)
{
    const double *c = law->value;
    return law_mu(law, J) - (c[MU_1] - c[MU_0]) / (1 + J / c[J_C]);
}

static Law mu_with_creep_gradient(const Law *law, double J)
{
    const double *c = law->value, creep = 1 / (1 + J / c[J_C]);
    Law gradient = mu_gradient(law, J);
    gradient.value[MU_1] -= creep;
    gradient.value[MU_0] = creep;
    gradient.value[J_C] = -(c[MU_1] - c[MU_0]) * creep * (1 - creep);
    return gradient;
}

/* With these two, a dilute suspension has Einstein's viscosity. */
static double dilute_a_mu(const Law *law)
{
    return 2.5 * law->value[PHI_M];
}

static double dilute_b_mu(const Law *law)
{
    (void)law;
    return 1;
}

/* clang-format off */
/* Any positive starts would do. */
const CoefficientTraits COEFFICIENTS[COEFFICIENT_COUNT] = {
    [PHI_M] = {"phi_m", 1, COEFFICIENT_FRACTION, .start = 0.6,
               .headings = "phim|\u03C6m|\u03D5m"},
    [MU_1]  = {"mu_1", 1, COEFFICIENT_FRICTION, .start = 0.3, .trend = TREND_LINE,
               .headings = "mu1|\u03BC1|\u00B51|\u03BC\u2081"},
    [MU_2]  = {"mu_2", 1, COEFFICIENT_FRICTION, .start = 0.6, .trend = TREND_LINE,
               .headings = "mu2|\u03BC2|\u00B52|\u03BC\u2082"},
    [J_F]   = {"J_f", 1, COEFFICIENT_SCALE, .grid = {{1e-6, 1}, 3}, .trend = TREND_MEAN,
               .headings = "jf"},
    [K_N]   = {"K_n", 1, COEFFICIENT_SCALE, .grid = {{1e-3, 1e3}, 3}, .trend = TREND_LINE,
               .headings = "kn"},
    [MU_0]  = {"mu_0", 1, COEFFICIENT_FRICTION, .start = 0.1, .trend = TREND_MEAN,
               .headings = "mu0|\u03BC0|\u00B50|\u03BC\u2080"},
    [J_C]   = {"J_c", 1, COEFFICIENT_SCALE, .grid = {{1e-12, 1e-2}, 3}, .trend = TREND_MEAN,
               .headings = "jc"},
    [A_MU]  = {"a_mu", 1, COEFFICIENT_FREE, .start = 1.5, .dilute = dilute_a_mu, .headings = "amu"},
    [B_MU]  = {"b_mu", 1, COEFFICIENT_FREE, .start = 1, .dilute = dilute_b_mu, .headings = "bmu"},
};

static const Observable MU = {"mu", offsetof(Point, mu), offsetof(Point, mu_error),
                              .spans_decades = true, .is_correlated = true};
static const Observable PHI = {"phi", offsetof(Point, phi), offsetof(Point, phi_error),
                               .absence = "the input has no phi"};

const Model MODELS[MODEL_COUNT] = {
    [MODEL_DILATANCY] = {COEFFICIENTS, {{PHI_M, K_N}, 2}, law_phi, phi_gradient, &PHI,
                         .is_pinned = true},
    [MODEL_FLOW]      = {COEFFICIENTS, {{MU_1, MU_2, J_F, A_MU, B_MU}, 5}, law_mu, mu_gradient, &MU,
                         .has_step = true, .step = {MU_1, J_F, MU_2}},
    /* It rises to mu_1, but does not fit that. */
    [MODEL_CREEP]     = {COEFFICIENTS, {{MU_0, J_C}, 2}, law_mu_with_creep, mu_with_creep_gradient,
                         &MU, .fits_creep = true, .has_step = true, .step = {MU_0, J_C, MU_0}},
};
/* clang-format on */

double law_best_mu(const Law *law, double J)
{
    const double with_creep = law_mu_with_creep(law, J);
    return isnan(with_creep) ? law_mu(law, J) : with_creep;
}

const char *law_fault(const Law *law)
{
    const double *c = law->value;
    if (c[PHI_M] <= 0 || c[PHI_M] >= 1)
        return "phi_m is not between 0 and 1";
    if (c[K_N] <= 0)
        return "K_n is not positive";
    if (c[J_F] <= 0 || c[J_C] <= 0)
        return "J_f or J_c is not positive";
    if (c[MU_0] < 0 || c[MU_1] < 0 || c[A_MU] < 0 || c[B_MU] < 0)
        return "a friction coefficient is negative";
    if (c[MU_2] < c[MU_1])
        return "mu_2 is below mu_1";
    if (c[MU_1] < c[MU_0])
        return "mu_1 is below mu_0";
    return NULL;
}

Law law_unknown(void)
{
    Law law = {0};
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        law.value[c] = NAN;
    return law;
}

void law_set_dilute_limit(Law *law)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        if (COEFFICIENTS[c].dilute)
            law->value[c] = COEFFICIENTS[c].dilute(law);
}

static bool spells(const char *text, const char *name)
{
    for (; *name; name++) {
        if (*name == '_')
            text += *text == '_' || *text == '-';
        else if (tolower((unsigned char)*text++) != tolower((unsigned char)*name))
            return false;
    }
    return *text == '\0';
}

bool coefficient_find(const char *name, Coefficient *found)
{
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++) {
        if (spells(name, COEFFICIENTS[c].name)) {
            *found = c;
            return true;
        }
    }
    return false;
}

bool coefficient_is_scale(Coefficient coefficient)
{
    return COEFFICIENTS[coefficient].kind == COEFFICIENT_SCALE;
}

bool coefficient_allows(Coefficient coefficient, double value)
{
    const CoefficientKind kind = COEFFICIENTS[coefficient].kind;
    return kind == COEFFICIENT_FREE || (value >= 0 && (kind != COEFFICIENT_FRACTION || value <= 1));
}

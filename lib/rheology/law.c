#include "rheology/law.h"

#include <ctype.h>
#include <math.h>
#include <stddef.h>

const char *const coefficient_names[COEFFICIENT_COUNT] = {
    [PHI_M] = "phi_m", [MU_1] = "mu_1", [MU_2] = "mu_2", [J_F] = "J_f",   [K_N] = "K_n",
    [MU_0] = "mu_0",   [J_C] = "J_c",   [A_MU] = "a_mu", [B_MU] = "b_mu",
};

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
        if (spells(name, coefficient_names[c])) {
            *found = c;
            return true;
        }
    }
    return false;
}

bool coefficient_is_scale(Coefficient coefficient)
{
    return coefficient == J_F || coefficient == J_C || coefficient == K_N;
}

bool coefficient_is_friction(Coefficient coefficient)
{
    return coefficient == MU_0 || coefficient == MU_1 || coefficient == MU_2;
}

Law law_unknown(void)
{
    Law law;
    for (Coefficient c = 0; c < COEFFICIENT_COUNT; c++)
        law.value[c] = NAN;
    return law;
}

void law_set_dilute_limit(Law *law)
{
    law->value[A_MU] = 2.5 * law->value[PHI_M];
    law->value[B_MU] = 1;
}

double law_mu(const Law *law, double J)
{
    const double *c = law->value;
    /* With a constant contact friction, as in Tapia's laws, J_f has no meaning. */
    const double rise = c[MU_2] == c[MU_1] ? 0 : (c[MU_2] - c[MU_1]) / (1 + c[J_F] / J);
    return c[MU_1] + rise + c[A_MU] * sqrt(J) + c[B_MU] * J;
}

double law_mu_with_creep(const Law *law, double J)
{
    const double *c = law->value;
    return law_mu(law, J) - (c[MU_1] - c[MU_0]) / (1 + J / c[J_C]);
}

double law_best_mu(const Law *law, double J)
{
    const double with_creep = law_mu_with_creep(law, J);
    return isnan(with_creep) ? law_mu(law, J) : with_creep;
}

double law_relative_phi(const Law *law, double J)
{
    return 1 / (1 + sqrt(law->value[K_N] * J));
}

double law_phi(const Law *law, double J)
{
    return law->value[PHI_M] * law_relative_phi(law, J);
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

/* The friction law mu(J) and the dilatancy law phi(J). Everything is dimensionless.
 *
 *   mu  = mu_1 + (mu_2 - mu_1)/(1 + J_f/J) + a_mu sqrt(J) + b_mu J       in flow
 *   mu_1 -> mu_0 + (mu_1 - mu_0)/(1 + J_c/J)  in the first term          with creep
 *   phi = phi_m/(1 + sqrt(K_n J))
 */
#ifndef SHEARBED_RHEOLOGY_LAW_H
#define SHEARBED_RHEOLOGY_LAW_H

#include <stdbool.h>

typedef enum { PHI_M, MU_1, MU_2, J_F, K_N, MU_0, J_C, A_MU, B_MU, COEFFICIENT_COUNT } Coefficient;

/* "phi_m", "mu_1", "mu_2", "J_f", "K_n", "mu_0", "J_c", "a_mu", "b_mu" */
extern const char *const coefficient_names[COEFFICIENT_COUNT];

/* Finds a coefficient by its name, in any case, with '-' or nothing for '_'. */
bool coefficient_find(const char *name, Coefficient *found);

/* J_f, J_c and K_n set a scale of J: they are positive, and their errors are factors. */
bool coefficient_is_scale(Coefficient coefficient);

/* mu_0, mu_1 and mu_2, which cannot be negative. */
bool coefficient_is_friction(Coefficient coefficient);

/* A coefficient that is not known is NaN, and so is every function that needs it. */
typedef struct {
    double value[COEFFICIENT_COUNT];
} Law;

Law law_unknown(void);

/* Sets a_mu = 5 phi_m/2 and b_mu = 1, which give Einstein's viscosity in the dilute limit. */
void law_set_dilute_limit(Law *law);

double law_mu(const Law *law, double J);
double law_mu_with_creep(const Law *law, double J);
double law_best_mu(const Law *law, double J); /* with the creep term if that is known */
double law_phi(const Law *law, double J);
double law_relative_phi(const Law *law, double J); /* phi/phi_m; needs K_n alone */

/* Why no material can follow this law, or NULL. */
const char *law_fault(const Law *law);

#endif

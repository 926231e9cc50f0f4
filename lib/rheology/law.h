/* The friction law mu(J) and the dilatancy law phi(J). Everything is dimensionless.
 *
 *   phi = phi_m/(1 + sqrt(K_n J))
 *   mu  = mu_1 + (mu_2 - mu_1)/(1 + J_f/J) + a_mu sqrt(J) + b_mu J       in flow
 *   mu_1 -> mu_0 + (mu_1 - mu_0)/(1 + J_c/J)  in the first term          with creep
 *
 * Fits, pools, reports and files walk the two tables. Files number the coefficients as here, so a
 * new one goes at the end. */
#ifndef SHEARBED_RHEOLOGY_LAW_H
#define SHEARBED_RHEOLOGY_LAW_H

#include "rheology/model.h"

enum { PHI_M, MU_1, MU_2, J_F, K_N, MU_0, J_C, A_MU, B_MU, COEFFICIENT_COUNT };

extern const CoefficientTraits COEFFICIENTS[COEFFICIENT_COUNT];

/* They are fitted in this order, each with the coefficients of the earlier ones held. */
enum { MODEL_DILATANCY, MODEL_FLOW, MODEL_CREEP, MODEL_COUNT };

extern const Model MODELS[MODEL_COUNT];

/* Finds a coefficient by its name, in any case, with '-' or nothing for '_'. */
bool coefficient_find(const char *name, Coefficient *found);

bool coefficient_is_scale(Coefficient coefficient);

/* Whether a finite value lies within the bounds of its kind, or on them. */
bool coefficient_allows(Coefficient coefficient, double value);

Law law_unknown(void);

/* Sets the coefficients that have one. */
void law_set_dilute_limit(Law *law);

double law_mu(const Law *law, double J);
double law_mu_with_creep(const Law *law, double J);
double law_best_mu(const Law *law, double J); /* with the creep term if that is known */
double law_phi(const Law *law, double J);
double law_relative_phi(const Law *law, double J); /* phi/phi_m; needs K_n alone */

/* Why no material can follow this law, or NULL. */
const char *law_fault(const Law *law);

#endif

/* With depths s in d and stresses in Δρ g d, the shear stress Θ grows as dΘ = G ds, and the
 * pressure p = Θ/μ(J) as dp = φ(J) ds. So a fall of J by dJ takes
 *
 *     ds = Θ dμ/(μ (μ φ − G)),
 *
 * and the shear there moves all the grains above: dq = J p² ds. */
#include "rheology/continuum.h"

#include <math.h>

/* Beyond these, a law that grows as √J at one end and as J at the other adds a part in 1e8. */
#define HIGHEST_J 1e17
#define LOWEST_J 1e-17
enum { STEPS = 20000 };

Continuum continuum_above(double lowest_J, const Law *law, double shields, double gradient)
{
    const Continuum unknown = {NAN, NAN};
    if (!(law->value[B_MU] > 0))
        return unknown;
    const double step = log(fmax(lowest_J, LOWEST_J) / HIGHEST_J) / STEPS;
    Continuum sum = {0, 0};
    for (int k = 0; k < STEPS; k++) {
        const double J = HIGHEST_J * exp((k + 0.5) * step), mu = law_mu(law, J);
        const double fall = law_mu(law, J * exp(-step / 2)) - law_mu(law, J * exp(step / 2));
        const double holding = mu * (mu * law_phi(law, J) - gradient);
        if (!(holding > 0 && fall > -1e-15))
            return unknown;
        const double per_stress = fall / holding;
        const double stress = (shields + gradient * sum.depth) / (1 - gradient * per_stress / 2);
        sum.depth += stress * per_stress;
        sum.flux += J * pow(stress / mu, 2) * stress * per_stress;
    }
    return sum;
}

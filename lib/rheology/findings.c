#include "rheology/findings.h"

#include <math.h>

#define DESCRIBE(kind, name, since, pooling, description)                                          \
    {#name, description, offsetof(Findings, name), FINDING_##kind, since, POOL_##pooling},

const Finding FINDINGS[] = {FINDING_LIST(DESCRIBE){0}};

Findings findings_unknown(void)
{
    Findings findings = {0};
    for (const Finding *finding = FINDINGS; finding->name; finding++)
        *finding_in(&findings, finding) = NAN;
    findings.runs = 1;
    return findings;
}

/* A case does not name its sieve curve, so the sizes are compared too. They vary a little with the
 * number of grains that a seed needs. */
bool findings_same_recipe(const Findings *a, const Findings *b)
{
    return a->recipe == b->recipe &&
           !(fabs(a->size_spread - b->size_spread) > 0.005 + 0.05 * a->size_spread);
}

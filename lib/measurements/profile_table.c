#include "measurements/profile_table.h"

#include "packing/planes.h"

#include <math.h>
#include <stdlib.h>

bool profile_table_number(const Table *table, size_t row, const char *name, double *value,
                          Error *error)
{
    Heading heading = heading_parse(name);
    int column = NO_COLUMN;
    const bool ok = table_find(table, heading.name, &column, error) &&
                    table_number(table, row, column, value, error);
    heading_free(&heading);
    return ok;
}

bool profile_table_findings(const Table *table, size_t row, Findings *findings, Error *error)
{
    *findings = findings_unknown();
    for (const Finding *finding = FINDINGS; finding->name; finding++)
        if (finding->kind != FINDING_HIDDEN &&
            !profile_table_number(table, row, finding->name, finding_in(findings, finding), error))
            return false;
    findings->runs = findings->runs >= 0 ? findings->runs : 1;
    return true;
}

/* Version 1.0 wrote no column phi_m. Its window follows from the bed's height and mean diameter,
 * which the table gives to a few per cent; phi_m hardly depends on that. NaN unless the table has
 * every plane. */
static bool recover_phi_m(const Table *table, double *phi_m, Error *error)
{
    const size_t planes = table->rows.count;
    double *phi = memory_new(planes, sizeof *phi), cell = NAN, grains = 0, diameters = 0;
    bool ok = true, whole = true;
    for (size_t k = 0; ok && k < planes; k++) {
        double z = NAN, d = NAN;
        ok = profile_table_number(table, k, "z", &z, error) &&
             profile_table_number(table, k, "phi", &phi[k], error) &&
             profile_table_number(table, k, "d_mean", &d, error);
        cell = k == 0 ? 2 * z : cell;
        whole &= fabs(z / cell - ((double)k + 0.5)) < 0.01 && phi[k] >= 0;
        grains += d > 0 ? phi[k] / (d * d * d) : 0;
        diameters += d > 0 ? phi[k] / (d * d) : 0;
    }
    if (ok && whole && grains > 0) {
        const Bulk bulk = planes_bulk(planes_bed_height(phi, planes), diameters / grains / cell);
        *phi_m = planes_mean(phi, planes, bulk.from, bulk.to);
    }
    free(phi);
    return ok;
}

bool profile_table_read(const Table *table, double *phi_m, Findings *findings, Error *error)
{
    double above_cut = NAN;
    *phi_m = NAN;
    *findings = findings_unknown();
    if (!profile_table_number(table, 0, "above_cut", &above_cut, error))
        return false;
    if (isnan(above_cut))
        return true;
    if (!profile_table_findings(table, 0, findings, error) ||
        !profile_table_number(table, 0, "shields", &findings->shields_low, error) ||
        !profile_table_number(table, 0, "from_grains", &findings->from_grains, error) ||
        !profile_table_number(table, 0, "phi_m", phi_m, error) ||
        (isnan(*phi_m) && !recover_phi_m(table, phi_m, error)))
        return false;
    findings->shields_high = findings->shields_low;
    findings->packings = 1;
    return isnan(*phi_m) || (*phi_m > 0 && *phi_m <= 1) ||
           FAIL(error, "phi_m cannot be %g", *phi_m);
}

double profile_table_run_failed(const Table *table)
{
    int column = NO_COLUMN;
    Error doubled;
    double failed = NAN;
    if (table_find(table, "runfailed", &column, &doubled))
        for (size_t row = 0; row < table->rows.count; row++)
            failed = fmax(failed, table_value(table, row, column));
    return failed;
}

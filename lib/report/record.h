/* Named values: a row of a table, or the members of an object in JSON. Each thing that is reported
 * lists its fields once, here. */
#ifndef SHEARBED_REPORT_RECORD_H
#define SHEARBED_REPORT_RECORD_H

#include "rheology/transport.h"

typedef struct {
    const char *name;
    int since; /* a table has later fields in later columns, whatever their order here */
    double number;
    bool is_verdict;
    char *text; /* NULL for a number */
} Field;

typedef LIST(Field) Record;

Field *record_number(Record *record, const char *name, double number);
void record_text(Record *record, const char *name, const char *text);

/* Leaves it empty, and ready for the next fields. */
void record_free(Record *record);

/* Its name, coefficients, scores, counts and findings. */
void record_bed(Record *record, const BedFit *bed);

/* The state and the law of a bed that is one window of a run. */
void record_window(Record *record, const BedFit *bed);

void record_law(Record *record, const Law *law);
void record_scores(Record *record, const Scores *scores);
void record_counts(Record *record, const BedFit *bed); /* of its points */
void record_estimate(Record *record, const BedFit *bed, Coefficient coefficient);
void record_trend(Record *record, const Trend *trend);
void record_point(Record *record, const Point *point, const BedFit *bed);
void record_run(Record *record, const TransportRun *run);
void record_transport(Record *record, const TransportLaw *law, Coefficient coefficient);

/* A bed's law at one J, from its determined coefficients, as a two-phase model needs it. */
void record_curve(Record *record, const FitSet *fits, const BedFit *bed, double J);

/* The errors and intervals of that, which only a rheometer has. */
void record_band(Record *record, const BedFit *bed, double J);

enum { CURVE_ROWS_PER_DECADE = 10 };

typedef LIST(double) CurveRows;

/* The powers of ten, and values evenly between them, in the fitted range of J. They reach into the
 * creep range only with the creep term. Or the J that the user has asked for. */
CurveRows curve_rows(const FitSet *fits, const BedFit *bed, int rows_per_decade);

/* What scores call the law that the set's own trends give. */
#define OWN_CORRELATION "correlation"

#endif

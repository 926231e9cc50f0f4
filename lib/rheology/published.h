/* Published laws. They are data: one file each in share/laws, described in rheofit(1). */
#ifndef SHEARBED_RHEOLOGY_PUBLISHED_H
#define SHEARBED_RHEOLOGY_PUBLISHED_H

#include "rheology/law.h"

/* A correlation's coefficients are intercept + slope phi_m; it has no phi_m of its own. Those of a
 * law of the sizes are intercept + width s², where s is the standard deviation of ln d. */
typedef struct {
    char *name;  /* "boyer" */
    char *label; /* for a legend: "Boyer et al. 2011" */
    char *citation;
    char *caveat; /* what a prediction must add; NULL if nothing */
    Law intercept;
    Law slope;         /* 0 where a coefficient is constant */
    Law width;         /* likewise */
    double widest;     /* the largest s behind it; NaN if not given */
    Range J_range;     /* of the data behind it; NaN if not given */
    Range phi_m_range; /* where a correlation was calibrated; NaN otherwise */
    bool is_bounded;   /* it means nothing outside J_range */
} PublishedLaw;

typedef LIST(PublishedLaw) PublishedLaws;

/* Appends a law that is named after this file, and is otherwise unknown. */
PublishedLaw *published_append(PublishedLaws *laws, const char *path);

/* Takes its keys from the text of a law's file. */
bool published_parse(char *text, PublishedLaw *law, Error *error);

/* Appends the shipped law of that name, or the law in the file of that path. */
bool published_add(PublishedLaws *laws, const char *name_or_path, Error *error);

/* Appends the shipped laws that need no sizes, in order of name. */
bool published_add_shipped(PublishedLaws *laws, Error *error);

/* NULL if there is none of that name. */
const PublishedLaw *published_find(const PublishedLaws *laws, const char *name);

bool published_is_correlation(const PublishedLaw *law);

bool published_needs_sizes(const PublishedLaw *law);

/* Makes a law of the sizes into the plain one for this s, which holds only over its range of J. */
void published_take_sizes(PublishedLaw *law, double s);

/* The law for a bed of this phi_m, which only correlations use. Check it with law_fault(). */
Law published_at(const PublishedLaw *law, double phi_m);

void published_free(PublishedLaws *laws);

/* The paper's correlations, from which rheofit predicts. */
#define PUBLISHED_CORRELATION "paper-correlation"

#endif

/* What a bed of --from hands on about its grains: which packing they are, and how to pour their
 * like. */
#ifndef SHEARBED_BEDGEN_ORIGIN_H
#define SHEARBED_BEDGEN_ORIGIN_H

#include "options/settings.h"
#include "packing/packing.h"
#include "store/file.h"

typedef struct {
    double packing; /* see case_packing() */
    bool poured;    /* and the case says of which sizes */
    Case pour;      /* the source's options for bedgen, on the source's grid; may be empty */
    double scale;   /* from that grid to the new one */
    double lx, ly;  /* the source's box */
} Origin;

/* Of grains as a file has them, about which nothing else is known. */
Origin origin_of_grains(const Packing *packing);

/* Lays the case of one of shearbed's own files under the settings, for a grid that is `scale` times
 * as fine. What it says of the pour goes to the origin instead. */
bool origin_inherit(Settings *settings, const StoreFile *file, double scale, Origin *origin,
                    Error *error);

/* Replaces bedgen's own options in the settings, so call it when they have done their work. */
void origin_hand_on(Origin *origin, const Packing *packing, Settings *settings);

#endif

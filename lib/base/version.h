#ifndef SHEARBED_BASE_VERSION_H
#define SHEARBED_BASE_VERSION_H

#define SHEARBED_VERSION "1.4.0"

/* Of the sources: a hash, which "-modified" may follow, or "unknown". */
extern const char SHEARBED_COMMIT[];

#endif

/* The only object that a new commit changes. The Makefile gives the name. */
#include "base/version.h"

#ifndef COMMIT
#define COMMIT "unknown"
#endif

const char SHEARBED_COMMIT[] = COMMIT;

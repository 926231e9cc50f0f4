/* A program that was built for a newer processor says so. The Makefile links processor_check.o into
 * each, where it runs before main(). */
#ifndef SHEARBED_BASE_PROCESSOR_H
#define SHEARBED_BASE_PROCESSOR_H

#include <stdbool.h>

typedef enum { CPUID_EBX = 1, CPUID_ECX = 2 } CpuidRegister;

/* An extension of x86, and where the instruction CPUID reports it. */
typedef struct {
    const char *name;
    unsigned leaf;
    CpuidRegister in;
    unsigned char bit;
    bool needed; /* by this build */
} Extension;

/* Ends with a NULL name. */
extern const Extension EXTENSIONS[];

#endif

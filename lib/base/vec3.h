/* Vectors in space, passed by value. */
#ifndef SHEARBED_BASE_VEC3_H
#define SHEARBED_BASE_VEC3_H

#include <math.h>

typedef struct {
    double x, y, z;
} Vec3;

static inline Vec3 vec3_add(Vec3 a, Vec3 b)
{
    return (Vec3){a.x + b.x, a.y + b.y, a.z + b.z};
}

static inline Vec3 vec3_sub(Vec3 a, Vec3 b)
{
    return (Vec3){a.x - b.x, a.y - b.y, a.z - b.z};
}

static inline Vec3 vec3_scale(double s, Vec3 a)
{
    return (Vec3){s * a.x, s * a.y, s * a.z};
}

/* a + s b */
static inline Vec3 vec3_add_scaled(Vec3 a, double s, Vec3 b)
{
    return vec3_add(a, vec3_scale(s, b));
}

static inline double vec3_dot(Vec3 a, Vec3 b)
{
    return a.x * b.x + a.y * b.y + a.z * b.z;
}

static inline Vec3 vec3_cross(Vec3 a, Vec3 b)
{
    return (Vec3){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline double vec3_norm(Vec3 a)
{
    return sqrt(vec3_dot(a, a));
}

/* The part of a that is normal to the unit vector e. */
static inline Vec3 vec3_reject(Vec3 a, Vec3 e)
{
    return vec3_add_scaled(a, -vec3_dot(a, e), e);
}

/* Axis 0, 1, 2 is x, y, z. */
static inline double vec3_at(Vec3 a, int axis)
{
    return axis == 0 ? a.x : axis == 1 ? a.y : a.z;
}

#endif

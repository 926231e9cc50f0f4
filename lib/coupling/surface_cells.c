#include "coupling/surface_cells.h"

/* Half the thickness of the shell, in cells: thicker is listed less often and takes longer to go
 * through. */
#define SURFACE_DEPTH 0.15

/* Far more than any rounding of a distance. */
#define SAFETY 1e-9

static double moved(const Sphere *from, const Sphere *to)
{
    return vec3_norm(vec3_sub(sphere_to_cell(from, to->anchor), to->offset));
}

static int larger(int a, int b)
{
    return a > b ? a : b;
}

static int smaller(int a, int b)
{
    return a < b ? a : b;
}

CellRange range_around(const Sphere *sphere, double distance, CellRange range)
{
    const int reach = (int)(distance + 0.5) + 1;
    const Cell middle = sphere->anchor, low = range.low, high = range.high;
    return (CellRange){{larger(middle.x - reach, low.x), larger(middle.y - reach, low.y),
                        larger(middle.z - reach, low.z)},
                       {smaller(middle.x + reach, high.x), smaller(middle.y + reach, high.y),
                        smaller(middle.z + reach, high.z)}};
}

/* The listing of a shell. `closest` is the least |distance² − r²| so far. */
typedef struct {
    SurfaceCells *surface;
    const Sphere *sphere;
    Passages *passages;
    double closest;
} Survey;

static double excess_of(const Sphere *sphere, Cell cell)
{
    const Vec3 p = sphere_to_cell(sphere, cell);
    return vec3_dot(p, p) - sphere->radius * sphere->radius;
}

static void survey_cells(Survey *survey, Cell cell, int last_x)
{
    SurfaceCells *surface = survey->surface;
    const double r = survey->sphere->radius, widest = (2 * r + SURFACE_DEPTH) * SURFACE_DEPTH;
    for (; cell.x <= last_x; cell.x++) {
        const double excess = excess_of(survey->sphere, cell);
        const bool inside = excess <= 0;
        if (survey->passages && inside != sphere_holds(&surface->checked, cell))
            *LIST_APPEND(*survey->passages) = (Passage){.cell = cell, .entered = inside};
        if (fabs(excess) > widest)
            continue;
        *LIST_APPEND(surface->cells) =
            (SurfaceCell){(int16_t)cell.x, (int16_t)cell.y, (int16_t)cell.z, inside};
        survey->closest = fabs(excess) < survey->closest ? fabs(excess) : survey->closest;
    }
}

/* Goes through the cells of a row whose distance from the centre is from `inner` to `outer`. */
static void survey_row(Survey *survey, CellRange range, int y, int z, double inner, double outer)
{
    const Sphere *sphere = survey->sphere;
    const Vec3 p = sphere_to_cell(sphere, (Cell){sphere->anchor.x, y, z});
    const double off_axis = p.y * p.y + p.z * p.z, middle = sphere->anchor.x - p.x;
    if (off_axis > outer * outer)
        return;
    const double far = sqrt(outer * outer - off_axis);
    const double near = inner > 0 && inner * inner > off_axis ? sqrt(inner * inner - off_axis) : 0;
    const int left_end = (int)floor(middle - near);
    const int right_start = larger((int)ceil(middle + near), left_end + 1);
    survey_cells(survey, (Cell){larger((int)ceil(middle - far), range.low.x), y, z},
                 smaller(left_end, range.high.x));
    survey_cells(survey, (Cell){larger(right_start, range.low.x), y, z},
                 smaller((int)floor(middle + far), range.high.x));
}

/* |distance − r| = |distance² − r²|/(distance + r), and a listed cell is within 2 depths. */
static void set_checked(SurfaceCells *surface, const Sphere *sphere, double closest)
{
    surface->checked = *sphere;
    surface->slack = closest / (2 * sphere->radius + 2 * SURFACE_DEPTH) - SAFETY;
}

/* `depth` is at least the shell's, and holds all cells that have changed sides. */
static void list_surface(SurfaceCells *surface, const Sphere *sphere, CellRange range, double depth,
                         Passages *passages)
{
    const double inner = sphere->radius - depth - SAFETY, outer = sphere->radius + depth + SAFETY;
    const CellRange around = range_around(sphere, outer, range);
    Survey survey = {surface, sphere, passages, INFINITY};
    surface->cells.count = 0;
    for (int z = around.low.z; z <= around.high.z; z++)
        for (int y = around.low.y; y <= around.high.y; y++)
            survey_row(&survey, around, y, z, inner, outer);
    surface->listed = *sphere;
    set_checked(surface, sphere, survey.closest);
}

void surface_cells_start(SurfaceCells *surface, const Sphere *sphere, CellRange range)
{
    list_surface(surface, sphere, range, SURFACE_DEPTH, NULL);
}

static void check_surface(SurfaceCells *surface, const Sphere *sphere, Passages *passages)
{
    const Sphere local = *sphere;
    double closest = INFINITY;
    for (size_t k = 0; k < surface->cells.count; k++) {
        SurfaceCell *listed = &surface->cells.items[k];
        const Cell cell = {listed->x, listed->y, listed->z};
        const double excess = excess_of(&local, cell);
        closest = fabs(excess) < closest ? fabs(excess) : closest;
        if ((excess <= 0) == listed->inside)
            continue;
        listed->inside = (int16_t)(excess <= 0);
        *LIST_APPEND(*passages) = (Passage){.cell = cell, .entered = excess <= 0};
    }
    set_checked(surface, sphere, closest);
}

void surface_cells_follow(SurfaceCells *surface, const Sphere *sphere, CellRange range,
                          Passages *passages)
{
    const double since_checked = moved(&surface->checked, sphere);
    if (moved(&surface->listed, sphere) >= SURFACE_DEPTH - SAFETY)
        list_surface(surface, sphere, range, fmax(SURFACE_DEPTH, since_checked), passages);
    else if (since_checked >= surface->slack && since_checked > 0)
        check_surface(surface, sphere, passages);
}

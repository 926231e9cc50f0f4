#include "fluid/halo.h"

#include "base/progress.h"

#include <stdlib.h>
#include <string.h>

/* Runs of values in memory, all sizes in bytes. */
typedef struct {
    char *start;
    size_t length, count;
    ptrdiff_t stride;
} Strip;

typedef enum { LEAVING, ARRIVING } End;

/* Whether populations of direction q can reach the neighbour in `direction`. */
static bool reaches(int q, int direction)
{
    for (int axis = 0; axis < 3; axis++)
        if (LATTICE[direction][axis] != 0 && LATTICE[direction][axis] != LATTICE[q][axis])
            return false;
    return true;
}

/* The values of direction q that leave for the neighbour in `direction`, or the places where those
 * of the opposite neighbour arrive. */
static Strip strip_of(const Field *field, int direction, int q, End end)
{
    int first[3], count[3];
    for (int axis = 0; axis < 3; axis++) {
        const int c = end == LEAVING ? LATTICE[q][axis] : -LATTICE[q][axis];
        const bool crosses = LATTICE[direction][axis] != 0;
        first[axis] = crosses ? (c > 0 ? field->size[axis] - 1 : 0) : c < 0;
        count[axis] = crosses ? 1 : field->size[axis] - abs(c);
    }
    const size_t value = precision_bytes(field->precision);
    if (LATTICE[direction][0] != 0) {
        void *face = end == LEAVING ? field->face_leaving[q] : field->face_arriving[q];
        return (Strip){field_address(field, face, (ptrdiff_t)first[2] * field->size[1] + first[1]),
                       (size_t)count[1] * value, (size_t)count[2],
                       field->size[1] * (ptrdiff_t)value};
    }
    const ptrdiff_t index = field_index(field, (Cell){first[0], first[1], first[2]}) +
                            (end == LEAVING ? field->leaving[q] : field->arriving[q]);
    const bool along_z = LATTICE[direction][2] == 0;
    return (Strip){field_address(field, field->values, index), (size_t)count[0] * value,
                   (size_t)count[along_z ? 2 : 1],
                   (along_z ? field->plane : field->row) * (ptrdiff_t)value};
}

ALWAYS_INLINE void prefetch_run(const Strip *strip, size_t run)
{
    enum { MOST_BYTES = 1024 };
    const char *start = strip->start + (ptrdiff_t)run * strip->stride;
    for (size_t byte = 0; byte < strip->length && byte < MOST_BYTES; byte += CACHE_LINE)
        __builtin_prefetch(start + byte);
}

/* Runs are short and far apart, so the processor does not foresee the next. */
static void strip_copy(Strip to, Strip from)
{
    enum { RUNS_AHEAD = 3 };
    for (size_t run = 0; run < from.count; run++) {
        if (run + RUNS_AHEAD < from.count) {
            prefetch_run(&from, run + RUNS_AHEAD);
            prefetch_run(&to, run + RUNS_AHEAD);
        }
        memcpy(to.start + (ptrdiff_t)run * to.stride, from.start + (ptrdiff_t)run * from.stride,
               from.length);
    }
}

/* The cells of a row or a face from `first` up to, but without, `end`. */
typedef struct {
    int first, end;
} Range;

/* The sender's cells next to a neighbour: rows along one axis, stacked along another. A strip has a
 * run for each row, less those of the cells whose populations go to some other neighbour. */
typedef struct {
    int along, across;
} Rows;

static Rows rows_of(int direction)
{
    const int *c = LATTICE[direction];
    return c[0] != 0 ? (Rows){1, 2} : (Rows){0, c[2] == 0 ? 2 : 1};
}

/* Along an axis, those of these cells whose direction q reaches the neighbour; all for REST. */
static Range cells_reaching(const Field *field, int direction, int q, int axis)
{
    const int c = LATTICE[q][axis];
    return LATTICE[direction][axis] != 0 ? (Range){0, 1}
                                         : (Range){c < 0, field->size[axis] - (c > 0)};
}

int halo_slabs(int planes)
{
    enum { PLANES_WORTH_A_SLAB = 12 };
    const int slabs = planes / PLANES_WORTH_A_SLAB;
    return slabs < 1 ? 1 : slabs < HALO_MOST_SLABS ? slabs : HALO_MOST_SLABS;
}

/* Nothing hides the first slab, so it gets no more planes however few slabs there are. */
int halo_slab_start(int planes, int slab)
{
    const int slabs = halo_slabs(planes), first = planes / HALO_MOST_SLABS;
    if (slab <= 0)
        return 0;
    return slab >= slabs ? planes : first + (planes - first) * (slab - 1) / (slabs - 1);
}

/* An upright edge is too small to be cut into slabs. */
static Range rows_in_wave(const Field *field, int direction, int wave)
{
    const int *c = LATTICE[direction], planes = field->size[2];
    if (c[2] == 0 && (c[0] == 0 || c[1] == 0))
        return wave < halo_slabs(planes)
                   ? (Range){halo_slab_start(planes, wave), halo_slab_start(planes, wave + 1)}
                   : (Range){0, 0};
    return wave == (c[2] < 0 ? HALO_WAVES - 1 : 0)
               ? cells_reaching(field, direction, REST, rows_of(direction).across)
               : (Range){0, 0};
}

/* What leaves a slab's lowest cells downwards arrives one plane below it. */
static int first_plane_to_need(int planes, int wave)
{
    return wave < halo_slabs(planes) ? halo_slab_start(planes, wave) - 1 : planes - 1;
}

/* The first cell of a row, in the sender's box or in the receiver's halo. */
static Cell row_start(const Field *field, int direction, End end, int row)
{
    int at[3] = {0};
    at[rows_of(direction).across] = row;
    for (int axis = 0; axis < 3; axis++) {
        const int c = LATTICE[direction][axis];
        if (c != 0)
            at[axis] =
                (c > 0 ? field->size[axis] - 1 : 0) - (end == ARRIVING) * c * field->size[axis];
    }
    return (Cell){at[0], at[1], at[2]};
}

/* The next unbroken stretch of fluid in a row of the mask; empty at the row's end. */
static Range next_fluid(const Cover *row, ptrdiff_t stride, Range rest)
{
    Range fluid = {rest.first, 0};
    while (fluid.first < rest.end && !cover_is_fluid(row[fluid.first * stride]))
        fluid.first++;
    fluid.end = fluid.first;
    while (fluid.end < rest.end && cover_is_fluid(row[fluid.end * stride]))
        fluid.end++;
    return fluid;
}

/* One direction of the populations that go to a neighbour, and the cells that they leave. */
typedef struct {
    Strip strip;
    Range rows, cells;
} Stream;

/* Between the message and the stream's values from these cells. Returns the message's rest. */
static char *copy_cells(const Stream *stream, int row, Range cells, size_t value, End end,
                        char *message)
{
    const int first = cells.first > stream->cells.first ? cells.first : stream->cells.first;
    const int last = cells.end < stream->cells.end ? cells.end : stream->cells.end;
    if (row < stream->rows.first || row >= stream->rows.end || first >= last)
        return message;
    char *values = stream->strip.start + (row - stream->rows.first) * stream->strip.stride +
                   (size_t)(first - stream->cells.first) * value;
    const size_t bytes = (size_t)(last - first) * value;
    memcpy(end == LEAVING ? message : values, end == LEAVING ? values : message, bytes);
    return message + bytes;
}

/* Packs or unpacks what leaves the fluid cells of some rows. Returns the message's rest. */
static char *copy_rows(const Field *field, const SolidMask *mask, int direction, Range rows,
                       End end, char *message)
{
    enum { ROWS_AHEAD = 2 };
    const Rows axes = rows_of(direction);
    Stream streams[FACE_DIRECTIONS];
    int count = 0;
    FOR_DIRECTIONS (q)
        if (reaches(q, direction))
            streams[count++] = (Stream){strip_of(field, direction, q, end),
                                        cells_reaching(field, direction, q, axes.across),
                                        cells_reaching(field, direction, q, axes.along)};
    const size_t value = precision_bytes(field->precision);
    const int length = cells_reaching(field, direction, REST, axes.along).end;
    for (int row = rows.first; row < rows.end; row++) {
        const Cell start = row_start(field, direction, end, row);
        const Cell second = {start.x + (axes.along == 0), start.y + (axes.along == 1), start.z};
        const Cover *covers = mask->covers + solid_mask_index(mask, start);
        const ptrdiff_t stride =
            (ptrdiff_t)(solid_mask_index(mask, second) - solid_mask_index(mask, start));
        for (int k = 0; k < count && row + ROWS_AHEAD + 1 < rows.end; k++)
            prefetch_run(&streams[k].strip, (size_t)(row + ROWS_AHEAD - streams[k].rows.first));
        for (Range fluid = next_fluid(covers, stride, (Range){0, length}); fluid.first < length;
             fluid = next_fluid(covers, stride, (Range){fluid.end, length}))
            for (int k = 0; k < count; k++)
                message = copy_cells(&streams[k], row, fluid, value, end, message);
    }
    return message;
}

/* The other end of the populations that travel in a direction. */
static int partner(const Halo *halo, int direction, End end)
{
    return halo->ranks[end == LEAVING ? direction : opposite(direction)];
}

/* Packs a message, or unpacks one. Returns its size. */
static size_t copy_message(const Halo *halo, const Field *field, const SolidMask *mask, int wave,
                           End end, const HaloMessage *message)
{
    char *rest = message->values;
    FOR_DIRECTIONS (direction)
        if (partner(halo, direction, end) == message->rank)
            rest =
                copy_rows(field, mask, direction, rows_in_wave(field, direction, wave), end, rest);
    return (size_t)(rest - message->values);
}

static HaloMessage *message_for(HaloMessages *list, int rank)
{
    for (size_t k = 0; k < list->count; k++)
        if (list->items[k].rank == rank)
            return &list->items[k];
    HaloMessage *message = LIST_APPEND(*list);
    *message = (HaloMessage){.rank = rank};
    return message;
}

static HaloMessages plan_messages(const Halo *halo, const Field *field, int wave, End end)
{
    HaloMessages list = {0};
    FOR_DIRECTIONS (direction) {
        const Range rows = rows_in_wave(field, direction, wave);
        if (rows.first == rows.end ||
            !halo_is_remote(halo, end == LEAVING ? direction : opposite(direction)))
            continue;
        HaloMessage *message = message_for(&list, partner(halo, direction, end));
        FOR_DIRECTIONS (q)
            if (reaches(q, direction))
                message->room +=
                    (size_t)(rows.end - rows.first) * strip_of(field, direction, q, end).length;
    }
    for (size_t k = 0; k < list.count; k++)
        list.items[k].values = memory_new(list.items[k].room, 1);
    return list;
}

void halo_create(Halo *halo, const Field *field, Messages *messages,
                 const int ranks[LATTICE_DIRECTIONS])
{
    *halo = (Halo){.messages = messages, .next_wave = HALO_WAVES};
    memcpy(halo->ranks, ranks, sizeof halo->ranks);
    for (int wave = 0; wave < HALO_WAVES; wave++) {
        halo->waves[wave].sent = plan_messages(halo, field, wave, LEAVING);
        halo->waves[wave].received = plan_messages(halo, field, wave, ARRIVING);
    }
}

static void free_messages(HaloMessages *list)
{
    for (size_t k = 0; k < list->count; k++)
        free(list->items[k].values);
    free(list->items);
}

void halo_free(Halo *halo)
{
    for (int wave = 0; wave < HALO_WAVES; wave++) {
        free_messages(&halo->waves[wave].sent);
        free_messages(&halo->waves[wave].received);
        free(halo->waves[wave].arrival.items);
    }
    free(halo->departure.items);
}

static void wrap_around(Field *field, int direction)
{
    FOR_DIRECTIONS (q)
        if (reaches(q, direction))
            strip_copy(strip_of(field, direction, q, ARRIVING),
                       strip_of(field, direction, q, LEAVING));
}

void halo_start(Halo *halo, Field *field, const SolidMask *mask)
{
    for (int wave = 0; wave < HALO_WAVES; wave++) {
        const HaloMessages *list = &halo->waves[wave].received;
        for (size_t k = 0; k < list->count; k++)
            messages_receive(halo->messages, list->items[k].rank, TAG_POPULATIONS + wave,
                             list->items[k].values, list->items[k].room);
        messages_set_aside(halo->messages, &halo->waves[wave].arrival);
        if (list->count > 0)
            halo->next_wave = 0;
    }
    for (int wave = 0; wave < HALO_WAVES; wave++) {
        const HaloMessages *list = &halo->waves[wave].sent;
        for (size_t k = 0; k < list->count; k++)
            messages_send(halo->messages, list->items[k].rank, TAG_POPULATIONS + wave,
                          list->items[k].values,
                          copy_message(halo, field, mask, wave, LEAVING, &list->items[k]));
    }
    messages_set_aside(halo->messages, &halo->departure);
    FOR_DIRECTIONS (direction)
        if (halo->ranks[direction] == halo->messages->comm.rank)
            wrap_around(field, direction);
}

/* One call serves all messages, so the first that is still under way is enough. */
static void keep_moving(Halo *halo)
{
    bool done = transit_test(&halo->departure);
    for (int wave = halo->next_wave; done && wave < HALO_WAVES; wave++)
        done = transit_test(&halo->waves[wave].arrival);
}

void halo_await_plane(Halo *halo, Field *field, const SolidMask *mask, int z)
{
    if (halo->next_wave == HALO_WAVES)
        return;
    const double start = clock_seconds();
    while (halo->next_wave < HALO_WAVES &&
           first_plane_to_need(field->size[2], halo->next_wave) <= z) {
        HaloWave *wave = &halo->waves[halo->next_wave];
        transit_wait(&wave->arrival);
        for (size_t k = 0; k < wave->received.count; k++)
            copy_message(halo, field, mask, halo->next_wave, ARRIVING, &wave->received.items[k]);
        halo->next_wave++;
    }
    if (halo->next_wave < HALO_WAVES)
        keep_moving(halo);
    else
        transit_wait(&halo->departure);
    halo->seconds += clock_seconds() - start;
}

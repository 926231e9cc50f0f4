#include "fluid/halo.h"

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

static void prefetch_run(const Strip *strip, size_t run)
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

/* Packs a message, or unpacks one. Returns its size; with no message it only counts. */
static size_t copy_message(const Field *field, int direction, End end, void *message)
{
    size_t bytes = 0;
    FOR_DIRECTIONS (q) {
        if (!reaches(q, direction))
            continue;
        const Strip strip = strip_of(field, direction, q, end);
        if (message) {
            const Strip packed = {(char *)message + bytes, strip.length, strip.count,
                                  (ptrdiff_t)strip.length};
            strip_copy(end == LEAVING ? packed : strip, end == LEAVING ? strip : packed);
        }
        bytes += strip.length * strip.count;
    }
    return bytes;
}

void halo_create(Halo *halo, const Field *field, Messages *messages,
                 const int ranks[LATTICE_DIRECTIONS])
{
    *halo = (Halo){.messages = messages};
    memcpy(halo->ranks, ranks, sizeof halo->ranks);
    FOR_DIRECTIONS (direction) {
        halo->bytes[direction] = copy_message(field, direction, LEAVING, NULL);
        if (halo_is_remote(halo, direction))
            halo->sent[direction] = memory_new(halo->bytes[direction], 1);
        if (halo_is_remote(halo, opposite(direction)))
            halo->received[direction] = memory_new(halo->bytes[direction], 1);
    }
}

void halo_free(Halo *halo)
{
    FOR_DIRECTIONS (direction) {
        free(halo->sent[direction]);
        free(halo->received[direction]);
    }
}

static void wrap_around(Field *field, int direction)
{
    FOR_DIRECTIONS (q)
        if (reaches(q, direction))
            strip_copy(strip_of(field, direction, q, ARRIVING),
                       strip_of(field, direction, q, LEAVING));
}

void halo_start(Halo *halo, Field *field)
{
    FOR_DIRECTIONS (direction)
        if (halo->received[direction])
            messages_receive(halo->messages, halo->ranks[opposite(direction)],
                             TAG_POPULATIONS + direction, halo->received[direction],
                             halo->bytes[direction]);
    FOR_DIRECTIONS (direction) {
        if (!halo->sent[direction])
            continue;
        copy_message(field, direction, LEAVING, halo->sent[direction]);
        messages_send(halo->messages, halo->ranks[direction], TAG_POPULATIONS + direction,
                      halo->sent[direction], halo->bytes[direction]);
    }
    FOR_DIRECTIONS (direction)
        if (halo->ranks[direction] == halo->messages->comm.rank)
            wrap_around(field, direction);
}

void halo_finish(Halo *halo, Field *field)
{
    messages_wait(halo->messages);
    FOR_DIRECTIONS (direction)
        if (halo->received[direction])
            copy_message(field, direction, ARRIVING, halo->received[direction]);
}

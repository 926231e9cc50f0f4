#include "store/lattice_reader.h"

#include "fluid/precision.h"

#include <stdlib.h>
#include <string.h>

/* The ranks whose boxes differ only in x, in that order. */
typedef struct {
    Communicator comm;
    int64_t *widths;
    size_t lines;      /* of one of their planes */
    size_t cell_bytes; /* in one line */
} Row;

static Row row_of(const Communicator *comm, const CellData *data, Box whole, Box own)
{
    Row row = {comm_split(comm, own.origin[2] * whole.size[1] + own.origin[1], own.origin[0]), NULL,
               (size_t)own.size[1] * LATTICE_DIRECTIONS, H5Tget_size(data->type)};
    row.widths = memory_new((size_t)row.comm.size, sizeof *row.widths);
    row.widths[row.comm.rank] = own.size[0];
    comm_sum(&row.comm, row.widths, (size_t)row.comm.size);
    return row;
}

static void sort_by_rank(const Row *row, size_t line_bytes, const char *lines, char *parts)
{
    for (int rank = 0; rank < row->comm.size; rank++) {
        const size_t bytes = (size_t)row->widths[rank] * row->cell_bytes;
        for (size_t line = 0; line < row->lines; line++, parts += bytes)
            memcpy(parts, lines + line * line_bytes, bytes);
        lines += bytes;
    }
}

void lattice_read(const Communicator *comm, StoreFile *file, const CellData *data, Box whole,
                  Box own, PlaneTaker *take, void *context)
{
    Row row = row_of(comm, data, whole, own);
    const int ranks = row.comm.size;
    Box wide = own;
    wide.origin[0] = 0;
    wide.size[0] = whole.size[0];
    const size_t line_bytes = (size_t)wide.size[0] * row.cell_bytes;
    const size_t plane_bytes = row.lines * (size_t)own.size[0] * row.cell_bytes;
    char *lines = memory_new(row.lines, line_bytes);
    char *parts = ranks > 1 ? memory_new(row.lines, line_bytes) : NULL;
    char *planes = ranks > 1 ? memory_new((size_t)ranks, plane_bytes) : NULL;
    int *sent = memory_new(2 * (size_t)ranks, sizeof *sent), *received = sent + ranks;
    hsize_t start[MOST_AXES];
    const hid_t dataset = data_open(file, data->path, cell_data_shape(data, whole, start), 0);

    for (int first = 0; first < own.size[2]; first += ranks) {
        const Box mine = box_plane(wide, first + row.comm.rank);
        const Shape shape = cell_data_shape(data, mine, start);
        if (mine.size[2] > 0 && !file->failed &&
            !slab_read(dataset, data->type, start, shape, lines))
            store_fail(file, "'%s' is missing or damaged", data->path);
        if (ranks > 1) {
            for (int rank = 0; rank < ranks; rank++) {
                sent[rank] = mine.size[2] * (int)row.widths[rank];
                received[rank] = box_plane(own, first + rank).size[2] * own.size[0];
            }
            if (mine.size[2] > 0)
                sort_by_rank(&row, line_bytes, lines, parts);
            comm_deal(&row.comm, parts, sent, planes, received, row.lines * row.cell_bytes);
        }
        for (int k = 0; k < ranks && first + k < own.size[2]; k++)
            take(box_plane(own, first + k), planes ? planes + (size_t)k * plane_bytes : lines,
                 context);
    }
    H5Dclose(dataset);
    free(sent);
    free(planes);
    free(parts);
    free(lines);
    free(row.widths);
    comm_release(&row.comm);
}

/* XDMF 2, as ParaView's readers take it. */
#include "base/number.h"
#include "base/print.h"
#include "export/export.h"
#include "store/field_file.h"

#include <libgen.h>
#include <string.h>

static void put_escaped(FILE *out, const char *text)
{
    for (; *text; text++)
        if (strchr("<>&\"", *text))
            fprintf(out, "&#%d;", *text);
        else
            fputc(*text, out);
}

/* Readers look for a file from the XDMF's folder, so any other gets its whole path. Without the
 * "./", the older reader drops the start of a name that is not ASCII. */
static char *reference_to(const char *path, const char *output)
{
    char *real = realpath(path, NULL), *copy = memory_text("%s", output);
    char *folder = realpath(path_is_stream(output) ? "." : dirname(copy), NULL);
    const size_t length = folder ? strlen(folder) : 0;
    const bool inside = !path_is_stream(output) && real && folder &&
                        strncmp(real, folder, length) == 0 && real[length] == '/';
    char *reference = memory_text("%s%s", inside ? "./" : "",
                                  !real    ? path
                                  : inside ? real + length + 1
                                           : real);
    free(real);
    free(folder);
    free(copy);
    return reference;
}

/* XML holds only printable UTF-8, and the readers split a reference at its first ':'. */
static bool check_reference(const char *path, const char *output, Error *error)
{
    char *reference = reference_to(path, output), *printable = printable_text(reference);
    const bool ok = (strcmp(reference, printable) == 0 && !strchr(reference, ':')) ||
                    FAIL_USAGE(error,
                               "XDMF cannot point to %s: its path must be UTF-8, without ':' "
                               "or control characters",
                               printable);
    free(printable);
    free(reference);
    return ok;
}

static void put_hdf(FILE *out, const char *dimensions, const char *type, const char *file,
                    const char *dataset)
{
    fprintf(out, "<DataItem Dimensions=\"%s\" %s Format=\"HDF\">", dimensions, type);
    put_escaped(out, file);
    fprintf(out, ":%s</DataItem>", dataset);
}

/* Written out, since not all readers can pick a sample from a series. */
static void put_values(FILE *out, const Packing *packing, const GrainField *field)
{
    fprintf(out,
            "<DataItem Dimensions=\"%zu%s\" NumberType=\"Float\" Precision=\"8\" Format=\"XML\">\n",
            packing->count, field->type == FIELD_VECTOR ? " 3" : "");
    for (size_t i = 0; i < packing->count; i++) {
        Grain grain = packing->grains[i];
        grain.position.x -= packing->lx * floor(grain.position.x / packing->lx);
        grain.position.y -= packing->ly * floor(grain.position.y / packing->ly);
        double values[3];
        grain_get(&grain, field, values);
        print_row(out, values, grain_field_length(field), ' ');
    }
    fputs("</DataItem>", out);
}

static void put_attribute(FILE *out, const Trajectory *trajectory, const GrainField *field,
                          const char *file)
{
    const bool vector = field->type == FIELD_VECTOR;
    fprintf(out, "<Attribute Name=\"%s\"%s Center=\"Node\">", field->name,
            vector ? " AttributeType=\"Vector\"" : "");
    /* A file holds 0 for the density of its case. */
    if (field->kept == KEPT_CONSTANT && !vector && field != &GRAIN_FIELDS[GRAIN_density] &&
        field->since <= trajectory->file->format) {
        char *dataset = memory_text("/" H5MD_GRAINS "/%s", field->name);
        put_hdf(out, number_exact((double)trajectory->packing.count).text,
                field->type == FIELD_WHOLE ? "NumberType=\"Int\""
                                           : "NumberType=\"Float\" Precision=\"8\"",
                file, dataset);
        free(dataset);
    } else {
        put_values(out, &trajectory->packing, field);
    }
    fputs("</Attribute>\n", out);
}

/* Of the sample last read. */
static void put_grains(FILE *out, const Trajectory *trajectory, const char *file)
{
    static const GrainFieldIndex FIRST[] = {GRAIN_diameter, GRAIN_id, GRAIN_group, GRAIN_velocity,
                                            GRAIN_spin};
    fprintf(out,
            "<Grid Name=\"grains\">\n<Topology TopologyType=\"Polyvertex\" "
            "NumberOfElements=\"%zu\" NodesPerElement=\"1\"/>\n<Geometry GeometryType=\"XYZ\">",
            trajectory->packing.count);
    put_values(out, &trajectory->packing, &GRAIN_FIELDS[GRAIN_position]);
    fputs("</Geometry>\n", out);
    for (size_t k = 0; k < LENGTH(FIRST); k++)
        put_attribute(out, trajectory, &GRAIN_FIELDS[FIRST[k]], file);
    FOR_GRAIN_FIELDS (field)
        if (is_later_field(field))
            put_attribute(out, trajectory, field, file);
    fputs("</Grid>\n", out);
}

static void put_fluid(FILE *out, const SimulationSetup *setup, const char *file)
{
    const Box box = simulation_whole_box(setup);
    fprintf(
        out,
        "<Grid Name=\"fluid\">\n<Topology TopologyType=\"3DCoRectMesh\" Dimensions=\"%d %d %d\"/>\n"
        "<Geometry GeometryType=\"ORIGIN_DXDYDZ\"><DataItem Dimensions=\"3\" Format=\"XML\">0 0 "
        "0</DataItem>"
        "<DataItem Dimensions=\"3\" Format=\"XML\">1 1 1</DataItem></Geometry>\n",
        box.size[2] + 1, box.size[1] + 1, box.size[0] + 1);
    static const char *const FIELDS[][4] = {
        {"velocity", "Vector", " 3", "NumberType=\"Float\" Precision=\"4\""},
        {"pressure", "Scalar", "", "NumberType=\"Float\" Precision=\"4\""},
        {"grain", "Scalar", "", "NumberType=\"Int\""}};
    for (size_t k = 0; k < LENGTH(FIELDS); k++) {
        char *dimensions =
            memory_text("%d %d %d%s", box.size[2], box.size[1], box.size[0], FIELDS[k][2]);
        char *dataset = memory_text("/fields/%s", FIELDS[k][0]);
        fprintf(out, "<Attribute Name=\"%s\" AttributeType=\"%s\" Center=\"Cell\">", FIELDS[k][0],
                FIELDS[k][1]);
        put_hdf(out, dimensions, FIELDS[k][3], file, dataset);
        fputs("</Attribute>\n", out);
        free(dataset);
        free(dimensions);
    }
    fputs("</Grid>\n", out);
}

static void put_moment(FILE *out, const Trajectory *trajectory, const SimulationSample *sample,
                       const char *path, const char *output)
{
    char *reference = reference_to(path, output);
    fprintf(out,
            "<Grid Name=\"bed\" GridType=\"Collection\" CollectionType=\"Spatial\">\n<Time "
            "Value=\"%lld\"/>\n",
            (long long)sample->step);
    if (sample->grain_count > 0)
        put_grains(out, trajectory, reference);
    if (trajectory->file->kind == KIND_FIELD)
        put_fluid(out, &trajectory->parameters.setup, reference);
    fputs("</Grid>\n", out);
    free(reference);
}

/* A file of an earlier run of that name is passed over. */
static bool put_field_file(FILE *out, const Trajectory *run, const char *path, const char *output,
                           size_t *shown, Error *error)
{
    StoreFile *file = store_open(path, KIND_FIELD, error);
    Trajectory field = {0};
    SimulationSample sample;
    Error difference;
    const bool ok = file && check_reference(path, output, error) &&
                    trajectory_open(&field, file, error) &&
                    trajectory_read(&field, 0, &sample, error);
    if (ok)
        export_fill_densities(&field);
    if (ok && parameters_match(&field.parameters, &run->parameters, &difference)) {
        put_moment(out, &field, &sample, path, output);
        ++*shown;
    } else if (ok) {
        message_warn("%s %s, and is left out", path, difference.message);
    }
    trajectory_free(&field);
    store_close(file);
    return ok;
}

/* ParaView wants the same blocks at all times: a run with field files gives those, with their
 * grains, and any other its samples. */
static bool put_moments(FILE *out, Excerpt excerpt, const char *path, const char *output,
                        Error *error)
{
    Trajectory *trajectory = excerpt.trajectory;
    SimulationSample sample;
    if (!trajectory_read(trajectory, excerpt.first, &sample, error))
        return false;
    const bool whole = excerpt.end - excerpt.first == trajectory->sample_count;
    FieldSteps fields = trajectory->planes > 0 ? field_steps(path) : (FieldSteps){0};
    size_t shown = 0;
    bool ok = true;
    for (size_t k = 0; ok && k < fields.count; k++) {
        char *field = field_path(path, fields.items[k]);
        if (whole ? fields.items[k] <= trajectory->end_step : fields.items[k] == sample.step)
            ok = put_field_file(out, trajectory, field, output, &shown, error);
        free(field);
    }
    free(fields.items);
    for (size_t index = excerpt.first; ok && shown == 0 && index < excerpt.end; index++) {
        ok = trajectory_read(trajectory, index, &sample, error);
        if (ok)
            put_moment(out, trajectory, &sample, path, output);
    }
    return ok;
}

bool export_xdmf(FILE *out, Excerpt excerpt, const char *path, const char *output, Error *error)
{
    if (path_is_stream(path))
        return FAIL_USAGE(error, "XDMF points into its input, which must be a file");
    if (!check_reference(path, output, error))
        return false;
    if (strchr(path, '|'))
        message_warn("%s has a '|' in its name, so choose ParaView's XDMF Reader, not Xdmf3", path);
    export_fill_densities(excerpt.trajectory);
    fputs("<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<Xdmf Version=\"2.0\">\n<Domain>\n"
          "<Grid Name=\"shearbed\" GridType=\"Collection\" CollectionType=\"Temporal\">\n",
          out);
    if (!put_moments(out, excerpt, path, output, error))
        return false;
    fputs("</Grid>\n</Domain>\n</Xdmf>\n", out);
    return true;
}

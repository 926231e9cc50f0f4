#include "store/parameters_file.h"

#include "store/checksum.h"
#include "store/dataset.h"

void parameters_write(StoreFile *file, const RunParameters *parameters)
{
    data_put_group(file, "parameters");
    for (const Parameter *p = PARAMETERS; p->name; p++)
        attribute_put_number(file, "parameters", p->name, parameter_get(parameters, p));
    /* For other readers; ours derive these anew. */
    const FlowNumbers numbers = parameters_numbers(parameters);
    const char *const objects[] = {"/", "parameters"};
    for (size_t i = 0; i < LENGTH(objects); i++) {
        attribute_put_number(file, objects[i], "shields", numbers.shields);
        attribute_put_number(file, objects[i], "reynolds", numbers.reynolds);
        attribute_put_number(file, objects[i], "t_ref", parameters_t_ref(parameters));
    }
}

RunParameters parameters_read(StoreFile *file)
{
    RunParameters parameters = {0};
    for (const Parameter *p = PARAMETERS; p->name; p++) {
        const Parameter *former = parameter_formerly(p);
        const double value = p->since <= file->format
                                 ? attribute_get_number(file, "parameters", p->name)
                             : former ? parameter_get(&parameters, former)
                                      : p->before;
        if (!(value >= p->range[0] && value <= p->range[1]))
            store_fail(file, "its parameter %s is %g", p->name, value);
        else
            parameter_set(&parameters, p, value);
    }
    return parameters;
}

uint64_t parameters_checksum(const RunParameters *parameters, int format)
{
    uint64_t sum = 0, place = 0;
    for (const Parameter *p = PARAMETERS; p->name; p++) {
        const double value = parameter_get(parameters, p);
        if (p->since <= format)
            sum += checksum_values(&value, 1, sizeof value, place++);
    }
    return sum;
}

#include "setup/inheritance.h"

static bool is_inherited(const Settings *settings, const char *name)
{
    return settings_layer(settings, name) == LAYER_INHERITED;
}

void inherit_durations(Settings *settings, const RunParameters *parent)
{
    const double pace = settings_number(settings, "pace");
    const Option *option;
    for (size_t i = 0; pace != parent->pace && (option = option_at(settings->tool, i)); i++) {
        const double steps = settings_number(settings, option->name);
        if (!option_counts_steps(option) || !is_inherited(settings, option->name) || !(steps > 0))
            continue;
        const double paced = fmax(1, round(steps * parent->pace / pace));
        message_note("--%s %.0f of pace %g becomes %.0f at pace %g", option->name, steps,
                     parent->pace, paced, pace);
        settings_derive(settings, option->name, fmin(paced, option->bounds.high));
    }
}

void inherit_lid(Settings *settings, const RunParameters *parent, double height)
{
    const double rise = height - parent->setup.experiment.bed_height;
    if (rise != 0 && is_inherited(settings, "gap"))
        settings_derive(settings, "lz", parent->setup.model.lz);
    if (rise != 0 && is_inherited(settings, "si-gap")) {
        const double gap = settings_number(settings, "si-gap") - rise * parent->si.length;
        message_note("the lid stays where it is, so --si-gap becomes %.4g mm", 1e3 * gap);
        settings_derive(settings, "si-gap", gap);
    }
}

static bool refuse_lid(const Settings *settings, double lz, const RunParameters *branch,
                       Error *error)
{
    const bool laboratory = branch->si.length > 0;
    const bool replaces = !laboratory && settings_typed(settings, "gap");
    return FAIL_USAGE(error,
                      "a branch cannot move the lid from %g to %g: give --%s %.6g%s, or make a new "
                      "bed with bedgen --from",
                      lz, branch->setup.model.lz, laboratory ? "si-gap" : "lz",
                      laboratory ? (lz - branch->setup.experiment.bed_height) * branch->si.length
                                 : lz,
                      replaces ? " in place of --gap" : "");
}

bool inheritance_check(const Settings *settings, const RunParameters *parent,
                       const RunParameters *branch, Error *error)
{
    if (branch->setup.model.lz != parent->setup.model.lz)
        return refuse_lid(settings, parent->setup.model.lz, branch, error);
    const double period = branch->setup.experiment.drive.period, t_ref = parameters_t_ref(branch);
    const double had = parent->setup.experiment.drive.period / parameters_t_ref(parent);
    if (is_inherited(settings, "period") && fabs(period - had * t_ref) > 1 + 0.01 * period)
        message_warn("the inherited period of %.0f steps now lasts %.4g t_ref, not %.4g: "
                     "--period %.0f would keep that",
                     period, period / t_ref, had, had * t_ref);
    return true;
}

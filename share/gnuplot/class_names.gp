# A class is named by its diameters, and by its density and its layer where the classes differ in those.
class_sizes(c) = sprintf("%.3g", class_d_min[c] / d).(class_d_max[c] > 1.005 * class_d_min[c] ? \
    sprintf(" to %.3g", class_d_max[c] / d) : "")
class_name(c) = class_sizes(c).(si ? " mm" : " d"). \
    (most_class_density > 1.001 * least_class_density ? sprintf(", density %.3g", class_density[c]) : ""). \
    (class_layer[c] > 0 ? sprintf(", layer %g", class_layer[c]) : "")

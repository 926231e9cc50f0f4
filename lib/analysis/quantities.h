/* All that profile finds. Each line declares a member of Profiles, a variable in the file, a line
 * of the summary or a column at the end of a table, a column for the figures, and a line of the
 * help.
 *
 *     X(shape, name, unit, first format that has it, description)
 *
 * A number IN_EVERY_ROW is also a column of the table over z, which then holds all that rheofit
 * needs. The units are in scales.h. The first quantity along an axis is its coordinate. If there
 * is also a NAME_error, and estimate() in average.c sets NAME, that is its standard error by the
 * jackknife. Only a rheometer has those whose names start with core_. Their numbers make its table,
 * and are printed without that prefix. */
#ifndef SHEARBED_ANALYSIS_QUANTITIES_H
#define SHEARBED_ANALYSIS_QUANTITIES_H

/* clang-format off */
#define PROFILE_QUANTITIES(X) \
    X(NUMBER, diameter, DISTANCE, 1, "mean diameter d") \
    X(NUMBER, cell, DISTANCE, 1, "thickness of a plane") \
    X(NUMBER, t_ref, TIME, 1, "d over the speed of the lid, or of its equivalent") \
    X(NUMBER, wall_speed, SPEED, 1, "speed of the lid") \
    X(NUMBER, viscosity, VISCOSITY, 1, "dynamic viscosity") \
    X(NUMBER, weight, WEIGHT, 1, "submerged weight of a volume of grains, at their mean density") \
    X(NUMBER, smoothing, DISTANCE, 1, "width of the moving average") \
    X(NUMBER, from, T_REF, 1, "first sample averaged") \
    X(NUMBER, to, T_REF, 1, "last sample averaged") \
    X(NUMBER, samples, ONE, 1, "samples averaged") \
    X(NUMBER, cut, DISTANCE, 1, "planes below are not for fitting") \
    X(NUMBER, phi_m_from, DISTANCE, 1, "lower end of the window for phi_m") \
    X(NUMBER, phi_m_to, DISTANCE, 1, "upper end of the window for phi_m") \
    X(NUMBER, top_layer, DISTANCE, 1, "grains with higher centres are the top layer") \
    X(NUMBER, bed_height, DISTANCE, 1, "mean height of the bed") \
    X(NUMBER, bed_height_error, DISTANCE, 1, "standard error of bed_height") \
    X(NUMBER, tau, STRESS, 1, "shear stress on the bed; its peak, if that oscillates") \
    X(NUMBER, tau_error, STRESS, 1, "standard error of tau") \
    X(NUMBER, phi_m_error, ONE, 1, "standard error of phi_m") \
    X(NUMBER, grain_flux, FLUX, 1, "volume of grains carried, per width") \
    X(NUMBER, grain_flux_error, FLUX, 1, "standard error of grain_flux") \
    X(NUMBER, total_weight, STRESS, 1, "submerged weight of the bed, per area") \
    X(NUMBER, size_spread, ONE, 2, "standard deviation of ln d") \
    X(NUMBER, creep_from, DISTANCE, 2, "lower end of the depths where the grains creep") \
    X(NUMBER, creep_to, DISTANCE, 2, "their upper end") \
    X(NUMBER, creep_length, DISTANCE, 2, "depth over which u_drift falls by e there") \
    X(NUMBER, creep_length_error, DISTANCE, 2, "standard error of creep_length") \
    X(NUMBER, pressure_gradient, WEIGHT, 3, "-dp/dx") \
    X(NUMBER, period, TIME, 3, "of the forcing; 0 if it is steady") \
    X(NUMBER, seepage_top, DISTANCE, 3, "below it, shear_rate and J are from u_drift") \
    X(NUMBER, si_length, METRES, 3, "a cell, in a laboratory case") \
    X(NUMBER, si_time, SECONDS, 3, "a step, likewise") \
    X(NUMBER, si_density, KG_PER_M3, 3, "the fluid's density, likewise") \
    X(NUMBER, direction, ONE, 4, "-1 if the bed is sheared towards -x, and otherwise 1") \
    X(NUMBER, fixed_top, DISTANCE, 4, "top of the highest fixed grain; 0 if there is none") \
    X(NUMBER, density_deviation, ONE, 5, "standard deviation of the grains' density ratios") \
    \
    X(BY_Z, z, DISTANCE, 1, "height") \
    X(BY_Z, phi, ONE, 1, "volume fraction of grains") \
    X(BY_Z, u, SPEED, 1, "intrinsic velocity of the fluid") \
    X(BY_Z, shear_rate, RATE, 1, "magnitude of du/dz") \
    X(BY_Z, p, STRESS, 1, "granular pressure") \
    X(BY_Z, mu, ONE, 1, "friction coefficient") \
    X(BY_Z, J, ONE, 1, "viscous number") \
    X(BY_Z, phi_error, ONE, 1, "standard error of phi") \
    X(BY_Z, u_error, SPEED, 1, "standard error of u") \
    X(BY_Z, shear_rate_error, RATE, 1, "standard error of shear_rate") \
    X(BY_Z, p_error, STRESS, 1, "standard error of p") \
    X(BY_Z, mu_error, ONE, 1, "standard error of mu") \
    X(BY_Z, J_error, ONE, 1, "standard error of J") \
    X(BY_Z, noisy, ONE, 1, "1 if the 95 % interval of du/dz holds 0") \
    X(BY_Z, J_rms, ONE, 1, "root mean square of J_t - J") \
    X(BY_Z, u_grain, SPEED, 1, "velocity of the grains, by volume") \
    X(BY_Z, u_grain_error, SPEED, 1, "standard error of u_grain") \
    X(BY_Z, flux, SPEED, 1, "phi times u_grain") \
    X(BY_Z, flux_error, SPEED, 1, "standard error of flux") \
    X(BY_Z, d_mean, DISTANCE, 1, "mean diameter, by number") \
    X(BY_Z, d_mean_error, DISTANCE, 1, "standard error of d_mean") \
    X(BY_Z, above_cut, ONE, 2, "1 if the plane is for fitting") \
    X(BY_Z, reversed, ONE, 2, "1 if du/dz clearly opposes the flow, so no creep") \
    X(BY_Z, u_drift, SPEED, 2, "speed of the grains, from their displacements") \
    X(BY_Z, u_drift_error, SPEED, 2, "standard error of u_drift") \
    X(BY_Z, J_grain, ONE, 2, "J from the gradient of u_drift; negative against the flow") \
    X(BY_Z, J_grain_error, ONE, 2, "standard error of J_grain") \
    X(IN_EVERY_ROW, phi_m, ONE, 1, "packing fraction in the bulk") \
    X(IN_EVERY_ROW, shields, ONE, 1, "Shields number of tau") \
    X(IN_EVERY_ROW, moving, ONE, 2, "1 if the bed moves") \
    X(IN_EVERY_ROW, steady, ONE, 1, "1 if the window rules out a large drift") \
    X(IN_EVERY_ROW, failed_tests, ONE, 2, \
      "sum of 1 samples, 2 height, 4 flux, 8 stress, 16 sorting, 32 noise") \
    X(IN_EVERY_ROW, from_grains, ONE, 2, "1 if shear_rate and J are from u_drift") \
    X(BY_Z, tau_inferred, STRESS, 3, "tau, and the push of gradient and slope down to z") \
    X(BY_Z, tau_fluid, STRESS, 3, "shear stress in the fluid and its force on grains") \
    X(BY_Z, tau_fluid_error, STRESS, 3, "standard error of tau_fluid") \
    X(BY_Z, tau_contact, STRESS, 3, "shear stress in the contacts") \
    X(BY_Z, tau_contact_error, STRESS, 3, "standard error of tau_contact") \
    X(BY_Z, tau_lubrication, STRESS, 3, "shear stress in the lubrication correction") \
    X(BY_Z, tau_lubrication_error, STRESS, 3, "standard error of tau_lubrication") \
    X(BY_Z, tau_kinetic, STRESS, 3, "shear stress in the grains' motion") \
    X(BY_Z, tau_kinetic_error, STRESS, 3, "standard error of tau_kinetic") \
    X(BY_Z, tau_total, STRESS, 3, "measured shear stress: the sum of those four") \
    X(BY_Z, tau_total_error, STRESS, 3, "standard error of tau_total") \
    X(BY_Z, p_contact, STRESS, 3, "normal stress in the contacts") \
    X(BY_Z, p_contact_error, STRESS, 3, "standard error of p_contact") \
    X(BY_Z, p_total, STRESS, 3, "all normal stress, less the pore pressure") \
    X(BY_Z, p_total_error, STRESS, 3, "standard error of p_total") \
    X(BY_Z, contacts, ONE, 3, "contacts per free grain") \
    X(BY_Z, contacts_error, ONE, 3, "standard error of contacts") \
    X(BY_Z, sliding, ONE, 3, "share of them at Coulomb's limit") \
    X(BY_Z, sliding_error, ONE, 3, "standard error of sliding") \
    X(IN_EVERY_ROW, flux_viscous, ONE, 3, "grain_flux times viscosity over weight d^3") \
    X(IN_EVERY_ROW, flux_viscous_error, ONE, 3, "standard error of flux_viscous") \
    X(IN_EVERY_ROW, mobile_depth, DIAMETERS, 3, "depth of the layer where J_grain is above 1e-5") \
    X(IN_EVERY_ROW, mobile_depth_error, DIAMETERS, 3, "standard error of mobile_depth") \
    X(IN_EVERY_ROW, stress_source, ONE, 3, "of mu and J: 0 inferred, 1 measured, 2 contact") \
    X(IN_EVERY_ROW, relative_gradient, ONE, 3, "pressure_gradient along the flow, over weight") \
    X(IN_EVERY_ROW, lid_load, STRESS, 4, "normal stress of the grains on the lid, if they reach it") \
    X(BY_Z, bed_weight, WEIGHT, 5, "submerged weight of the grains, per volume of bed") \
    X(IN_EVERY_ROW, slope, DEGREES, 5, "of the bed; downhill is +x") \
    X(IN_EVERY_ROW, run_failed, ONE, 5, "1 if the run ended in a failure") \
    \
    X(BY_TIME, time, T_REF, 1, "time") \
    X(BY_TIME, step, ONE, 1, "step") \
    X(BY_TIME, height_t, DISTANCE, 1, "height of the bed") \
    X(BY_TIME, flux_t, FLUX, 1, "volume of grains carried, per width") \
    X(BY_TIME, tau_t, STRESS, 1, "shear stress on the bed") \
    X(BY_TIME, lid_stress, STRESS, 1, "drag on the lid, per area") \
    X(BY_TIME, floor_stress, STRESS, 1, "drag on the floor and the fixed grains, per area") \
    X(BY_TIME, mean_density, ONE, 1, "relative drift of the fluid's density") \
    X(BY_TIME, largest_overlap, ONE, 1, "largest overlap over the smaller diameter") \
    X(BY_TIME, top_diameter, DISTANCE, 1, "mean diameter in the top layer") \
    X(BY_TIME_Z, J_t, ONE, 1, "viscous number of each sample") \
    \
    X(NUMBER, core_J, ONE, 5, "viscous number in the core") \
    X(NUMBER, core_J_error, ONE, 5, "standard error of J") \
    X(NUMBER, core_mu, ONE, 5, "tau over P") \
    X(NUMBER, core_mu_error, ONE, 5, "standard error of mu") \
    X(NUMBER, core_phi, ONE, 5, "volume fraction in the core") \
    X(NUMBER, core_phi_error, ONE, 5, "standard error of phi") \
    X(NUMBER, core_eta_s, ONE, 5, "relative shear viscosity, mu/J") \
    X(NUMBER, core_eta_s_error, ONE, 5, "standard error of eta_s") \
    X(NUMBER, core_eta_n, ONE, 5, "relative normal viscosity, 1/J") \
    X(NUMBER, core_eta_n_error, ONE, 5, "standard error of eta_n") \
    X(NUMBER, core_strain, ONE, 5, "strain in the window") \
    X(NUMBER, core_stokes, ONE, 5, "Stokes number, of grain_size") \
    X(NUMBER, core_distrust, ONE, 5, "0 for a sound point; see profile(1)") \
    X(NUMBER, core_correlation, ONE, 5, "of the errors of J and mu") \
    X(NUMBER, core_freedom, ONE, 5, "degrees of freedom of the errors") \
    X(NUMBER, core_seed, ONE, 5, "of the packing") \
    X(NUMBER, core_sand, ONE, 5, "checksum of the grains' sizes and contacts") \
    X(NUMBER, core_friction, ONE, 5, "Coulomb's coefficient") \
    X(NUMBER, core_J_aimed, ONE, 5, "the J that the run was set for") \
    X(NUMBER, core_start_up, ONE, 5, "strain before the window") \
    X(NUMBER, core_shear_rate, RATE, 5, "of grains and fluid together") \
    X(NUMBER, core_shear_rate_error, RATE, 5, "standard error of shear_rate") \
    X(NUMBER, core_tau, STRESS, 5, "measured shear stress") \
    X(NUMBER, core_tau_error, STRESS, 5, "standard error of tau") \
    X(NUMBER, core_P, STRESS, 5, "all normal stress, less the pore pressure") \
    X(NUMBER, core_P_error, STRESS, 5, "standard error of P") \
    X(NUMBER, core_wall_drag, STRESS, 5, "mean drag on both walls, per area") \
    X(NUMBER, core_wall_drag_error, STRESS, 5, "standard error of wall_drag") \
    X(NUMBER, core_wall_load, STRESS, 5, "load on the upper wall, per area") \
    X(NUMBER, core_wall_load_error, STRESS, 5, "standard error of wall_load") \
    X(NUMBER, core_contact_share, ONE, 5, "the share of P in contacts") \
    X(NUMBER, core_overlap, ONE, 5, "mean overlap over the smaller diameter") \
    X(NUMBER, core_largest_overlap, ONE, 5, "the largest in the window") \
    X(NUMBER, core_slip, ONE, 5, "at the worse wall, over the walls' relative speed") \
    X(NUMBER, core_band, ONE, 5, "largest relative departure of a third's shear rate") \
    X(NUMBER, core_layering, ONE, 5, "0 for disorder, 1 for perfect layers") \
    X(NUMBER, core_crystal, ONE, 5, "bond order Q6") \
    X(NUMBER, core_sorting, ONE, 5, "largest departure of ln d from the sand's mean") \
    X(NUMBER, core_grain_size, DISTANCE, 5, "D, the mean diameter by volume") \
    X(NUMBER, core_z_from, DISTANCE, 5, "lower end of the core") \
    X(NUMBER, core_z_to, DISTANCE, 5, "its upper end, in the mean") \
    X(BY_TIME, core_strain_t, ONE, 5, "strain of a rheometer's core") \
    X(BY_TIME, core_shear_rate_t, RATE, 5, "its shear rate") \
    X(BY_TIME, core_P_t, STRESS, 5, "its pressure") \
    X(BY_TIME, core_phi_t, ONE, 5, "its volume fraction") \
    \
    X(BY_BLOCK, block, T_REF, 1, "middle of a block of time") \
    X(BY_BLOCK, block_tau, STRESS, 1, "tau of each block") \
    X(BY_BLOCK_Z, block_phi, ONE, 1, "phi of each block") \
    X(BY_BLOCK_Z, block_u, SPEED, 1, "u of each block") \
    X(BY_BLOCK_Z, block_drift_phi, ONE, 2, "phi of each block, without loose grains") \
    X(BY_BLOCK_Z, block_drift_flux, SPEED, 2, "that times u_drift") \
    X(BY_BLOCK_Z, block_shear, STRESS, 3, "measured shear stress of each block") \
    X(BY_BLOCK_Z, block_pressure, STRESS, 3, "measured normal stress of each block") \
    X(BY_BLOCK_Z, block_weight, WEIGHT, 5, "bed_weight of each block") \
    \
    X(BY_SIZE, size, DISTANCE, 1, "middle of a class of diameters, d/5 wide") \
    X(BY_SIZE, bed_sizes, ONE, 1, "grains of each class in the bed") \
    X(BY_SIZE, size_flux, FLUX, 3, "the part of grain_flux that each class carries") \
    X(BY_SIZE, size_flux_error, FLUX, 3, "standard error of size_flux") \
    X(BY_TIME_SIZE, top_sizes, ONE, 1, "grains of each class in the top layer") \
    X(BY_TIME_SIZE, size_flux_t, FLUX, 3, "size_flux of each sample") \
    \
    X(BY_CLASS, class_number, ONE, 5, "number of a class of grains, from 1") \
    X(BY_CLASS, class_d_min, DISTANCE, 5, "smallest diameter in the class") \
    X(BY_CLASS, class_d_max, DISTANCE, 5, "largest diameter in the class") \
    X(BY_CLASS, class_d_mean, DISTANCE, 5, "mean diameter in the class, by number") \
    X(BY_CLASS, class_density, ONE, 5, "density ratio of the class, by volume") \
    X(BY_TIME_CLASS, class_centre, DISTANCE, 5, "height of the class's centre of volume") \
    X(BY_TIME_CLASS, class_surface_share, ONE, 5, "the class's share of the surface's volume") \
    X(BY_CLASS, class_volume_share, ONE, 5, "the class's share of all grains' volume") \
    X(BY_CLASS, class_grains, ONE, 5, "grains in the class") \
    X(BY_CLASS, class_layer, ONE, 5, "layer of the class's grains, if they have the same") \
    X(BY_SPAN, span, T_REF, 5, "mean time of a span of samples") \
    X(BY_SPAN, span_samples, ONE, 5, "samples in each span") \
    X(BY_SPAN_CLASS_Z, class_phi, ONE, 5, "phi of each class in each span") \
    \
    X(BY_PHASE, phase, DEGREES, 3, "argument of the forcing's sine") \
    X(BY_PHASE, cycle_height, DISTANCE, 3, "height of the bed") \
    X(BY_PHASE, cycle_height_error, DISTANCE, 3, "standard error of cycle_height") \
    X(BY_PHASE, cycle_flux, FLUX, 3, "volume of grains carried, per width") \
    X(BY_PHASE, cycle_flux_error, FLUX, 3, "standard error of cycle_flux") \
    X(BY_PHASE, cycle_tau, STRESS, 3, "measured shear stress on the bed") \
    X(BY_PHASE, cycle_tau_error, STRESS, 3, "standard error of cycle_tau") \
    X(BY_PHASE_Z, phase_phi, ONE, 3, "phi at each phase") \
    X(BY_PHASE_Z, phase_phi_error, ONE, 3, "standard error of phase_phi") \
    X(BY_PHASE_Z, phase_u, SPEED, 3, "u at each phase") \
    X(BY_PHASE_Z, phase_u_error, SPEED, 3, "standard error of phase_u") \
    X(BY_PHASE_Z, phase_u_grain, SPEED, 3, "u_grain at each phase") \
    X(BY_PHASE_Z, phase_u_grain_error, SPEED, 3, "standard error of phase_u_grain") \
    X(BY_PHASE_Z, phase_tau_total, STRESS, 3, "tau_total at each phase") \
    X(BY_PHASE_Z, phase_tau_total_error, STRESS, 3, "standard error of phase_tau_total") \
    X(BY_PHASE_Z, phase_p_total, STRESS, 3, "p_total at each phase") \
    X(BY_PHASE_Z, phase_p_total_error, STRESS, 3, "standard error of phase_p_total")
/* clang-format on */

#endif

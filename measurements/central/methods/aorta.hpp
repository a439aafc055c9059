#pragma once

#include "measurements/central/patient/patient.hpp"
#include "solver/periodic/periodic_solver.hpp"

namespace pulsemill::measurements::central {

/// From the root to the end of the descending aorta, m.
double aortic_length(const Geometry& geometry);

/// C_art = Σ L·(A_in + A_out)/(2ρc²), m³/Pa.
double vessel_compliance(const Geometry& geometry, const solver::Blood& blood, double wave_speed);

/// The patient's seven elastic vessels, with one wave speed at the diastolic pressure. An outlet with the share s of
/// the flow has R1 = ρc/A, R2 = R_T/s − R1 and C = (C_T − C_art)·R_T/R2.
/// Throws solver::SubjectFailure if the parameters leave an outlet no resistance or compliance.
solver::Network aorta_network(const Patient& patient, const Parameters& parameters);

/// The periodic pressure at the root of that network, on the samples of the flow.
Beat aorta_pressure(solver::PeriodicSolver& solver, const Patient& patient, const Parameters& parameters);

}  // namespace pulsemill::measurements::central

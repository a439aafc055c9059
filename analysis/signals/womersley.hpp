#pragma once

#include <complex>

namespace pulsemill::analysis {

/// Fully developed oscillating flow in a straight tube of the radius R (Womersley 1955), for a harmonic U of the
/// velocity over the lumen.
struct WomersleyGains {
  std::complex<double> centreline;  ///< the velocity on the axis, over U
  std::complex<double> shear;       ///< the wall shear stress, over μU/R
};

/// At the Womersley number α = R·√(ωρ/μ), which must be finite. At 0 they are Poiseuille's 2 and 4.
WomersleyGains womersley_gains(double alpha);

}  // namespace pulsemill::analysis

# What `heart.model: elastance` means where a config says no more. "Unverified" marks a figure that was recalled or seen
# only in programs, and not checked against its paper.
heart:
  ejection_fraction_percent: 62  # assumed: the middle of 52 to 72 % (men, Lang et al. 2015)
  atrial_pressure_mmhg: 8  # assumed
  unstressed_volume_ml: 0  # assumed

  # K_s = this x ejection time / stroke volume, unless source_resistance_s_ml gives it. Fitted to the PWDB's inflow.
  source_resistance_share: 0.16

  # Sourced, unverified (Stergiopulos et al. 1996, Mynard et al. 2012).
  activation: {time_ratio: 0.595, rise_exponent: 1.32, fall_exponent: 27.4}

  # Areas and lengths are assumed. Rates are sourced, unverified (Mynard et al. 2012), but for the aortic valve's closing,
  # which is fitted to the PWDB's inflow: at Mynard's 0.15 it shuts before the flow reverses, and the notch is lost.
  aortic_valve: {open_area_cm2: 4, shut_area_cm2: 1.0e-5, length_cm: 2, opening_rate_per_pa_s: 0.12, closing_rate_per_pa_s: 0.08}
  mitral_valve: {open_area_cm2: 5, shut_area_cm2: 1.0e-5, length_cm: 2, opening_rate_per_pa_s: 0.3, closing_rate_per_pa_s: 0.4}

# The presets of `sensors.ppg` and of a fit's PPG. Each makes the signal from the site's pressure.
# docs/evidence/real-people.md says how they were scored, and how far they hold.

# For the site Digital. The constants are of one device in one hospital.
finger_clip:
  from: pressure
  lag_s: 0.10  # fitted, to 107 people of the PPG-BP database (Liang et al. 2018)
  high_pass_hz: 0.5  # sourced: the pass band of their device
  low_pass_hz: 12  # sourced likewise

# For the site Radial.
wrist:
  caveat: this preset is provisional; it rests on nine people, whose own lags ran from 0.14 to 1 s
  from: pressure
  lag_s: 0.3  # fitted, to the tonometry and PPG of the Aurora-BP sample (Mieloszyk et al. 2022)

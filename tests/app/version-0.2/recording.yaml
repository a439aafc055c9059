# Made as unfinished.yaml says: two recordings with a sensor, of which the second is pending.
extends: healthy
design: {axes: {age: [30, 60]}}
recording: {duration_s: 3, rhythm: {seed: 1, irregularity: 0.05}}
output: {sites: [Brachial, Digital], signals: [pressure, ppg], sample_rate_hz: 125}
sensors:
  ppg: {seed: 1, noise: [0.005, 0.03], wander: 0.1, bits: 10}

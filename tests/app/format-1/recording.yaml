# Version 0.1 ran this into recording.h5.gz, whose last two subjects were then marked as pending.
extends: healthy
design:
  axes: {copy: [1, 2, 3]}
  labels: {copy: {long_name: number of the copy}}
recording: {duration_s: 1}
output: {sites: [Radial], signals: [pressure]}

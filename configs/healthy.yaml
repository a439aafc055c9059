# The model and the 13 sites of the Pulse Wave Database, with no design. Extend it with a design of your own.
extends: [parts/pwdb-model, parts/pwdb-analysis]
name: healthy
description: One healthy 25-year-old, and the starting point for your own cohorts

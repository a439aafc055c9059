# How database.h5.gz was made, with version 0.1.0. Never make it again: it stands for the files that users already have.
#   pulsemill run config.yaml --shard 1/2 -o shard.h5
#   pulsemill merge shard.h5 -o database.h5 && gzip -9n database.h5
extends: healthy
name: format-1
description: Two subjects that are done, one that failed and two that are pending
design: {axes: {ejection_time_ms: [280, 1500, 300, 310, 320]}}
output: {sites: [AorticRoot, Carotid, ThorAorta, Brachial, Femoral]}

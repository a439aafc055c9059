# How the files here were made, with version 0.2.0. Never make them again: they stand for files that users already have.
#   pulsemill run unfinished.yaml --shard 1/2 -o shard.h5
#   pulsemill merge shard.h5 -o unfinished.h5 && gzip -9n unfinished.h5
extends: healthy
description: Two subjects that are done, one that failed and two that are pending
design: {axes: {ejection_time_ms: [280, 1500, 300, 310, 320]}}
output: {sites: [AorticRoot, Carotid, ThorAorta, Brachial, Femoral], signals: [pressure, flow]}

# Made as unfinished.yaml says, but by `pulsemill fit people.csv --config fit.yaml`. The second person is pending.
extends: twin
output: {sites: [AorticRoot, Brachial], signals: [pressure]}

# The people are 4,296 adults of NHANES 2009-2012 (National Center for Health Statistics), by their survey weights.
# They include the treated and the ill. docs/evidence/real-people.md says how far the likeness goes.
# Made by `pulsemill calibrate`, with a misfit of 0.99. Every number of the design is fitted.
# Its lists go by age, for men and then for women. The targets are the people's [mean, SD], for the report.
extends: parts/people
name: us-adults
description: 8,192 adults of 25 to 75 with the cuff pressures, heart rates and heights of the United States
design:
  strata:
    - {age: [25, 29.5], female: 0, share: 0.0584}
    - {age: [29.5, 39.5], female: 0, share: 0.104}
    - {age: [39.5, 49.5], female: 0, share: 0.113}
    - {age: [49.5, 59.5], female: 0, share: 0.115}
    - {age: [59.5, 69.5], female: 0, share: 0.0758}
    - {age: [69.5, 75], female: 0, share: 0.0279}
    - {age: [25, 29.5], female: 1, share: 0.051}
    - {age: [29.5, 39.5], female: 1, share: 0.0968}
    - {age: [39.5, 49.5], female: 1, share: 0.122}
    - {age: [49.5, 59.5], female: 1, share: 0.12}
    - {age: [59.5, 69.5], female: 1, share: 0.0806}
    - {age: [69.5, 75], female: 1, share: 0.0358}
  correlated:
    axes:
      height_m:
        median: [[1.767, 1.764, 1.738], [1.636, 1.626, 1.599]]
        log_sd: [[0.0401, 0.045, 0.041], [0.0404, 0.0458, 0.0411]]
      heart_rate_factor:
        median: [[0.9561, 0.8975, 0.9095], [1.019, 0.9264, 0.9481]]
        log_sd: [[0.149, 0.166, 0.176], [0.156, 0.148, 0.192]]
      mean_pressure_factor:
        median: [[0.9748, 1.004, 1.001], [0.9019, 0.9581, 1.029]]
        log_sd: [[0.122, 0.124, 0.127], [0.109, 0.138, 0.124]]
      stroke_volume_factor:
        median: [[1.121, 0.9941, 1.057], [1.024, 0.9975, 1.059]]
        log_sd: [[0.271, 0.215, 0.216], [0.269, 0.22, 0.222]]
      wave_speed_factor:
        median: [[1.058, 1, 1.089], [1.016, 1.009, 1.08]]
        log_sd: [[0.127, 0.153, 0.186], [0.125, 0.155, 0.193]]
      diameter_factor:
        median: [[0.972, 0.9991, 0.9847], [0.9947, 0.9984, 0.9832]]
        log_sd: [[0.0929, 0.0909, 0.0879], [0.0932, 0.092, 0.0853]]
      ejection_time_factor:
        median: [[0.9966, 0.9994, 0.9982], [1, 1, 0.998]]
        log_sd: [[0.0401, 0.0402, 0.0399], [0.0401, 0.0402, 0.0398]]
      compliance_factor:
        median: [[0.987, 0.9985, 0.9971], [0.9917, 0.9916, 0.9981]]
        log_sd: [[0.27, 0.27, 0.27], [0.268, 0.269, 0.271]]
    correlations:
      heart_rate_factor: [0.024]
      mean_pressure_factor: [0.025, 0.091]
      stroke_volume_factor: [-0.028, -0.113, -0.1]
      wave_speed_factor: [0.061, -0.108, -0.138, -0.226]
      diameter_factor: [0.011, 0.032, -0.08, -0.121, 0.295]
      ejection_time_factor: [0.007, -0.008, -0.016, -0.061, 0.036, 0.032]
      compliance_factor: [0.011, 0.024, -0.012, 0.009, 0.094, 0.01, -0.013]
calibrate:
  targets:
    - {age: [25, 29.5], female: 0, height_m: [1.775, 0.0733], SBP_b: [117.5, 11.2], DBP_b: [68.77, 10.8], HR: [70.84, 9.84], PP_b: [48.75, 11.7]}
    - {age: [29.5, 39.5], female: 0, height_m: [1.765, 0.0731], SBP_b: [119.7, 13.9], DBP_b: [73.65, 12], HR: [71.69, 12], PP_b: [46.02, 12.1]}
    - {age: [39.5, 49.5], female: 0, height_m: [1.763, 0.0767], SBP_b: [119.9, 14.3], DBP_b: [75.58, 11.3], HR: [71.78, 11.5], PP_b: [44.28, 10.7]}
    - {age: [49.5, 59.5], female: 0, height_m: [1.766, 0.0806], SBP_b: [124.7, 15], DBP_b: [76.67, 9.53], HR: [70.36, 11.8], PP_b: [47.99, 13.4]}
    - {age: [59.5, 69.5], female: 0, height_m: [1.756, 0.0745], SBP_b: [126, 18.9], DBP_b: [70.66, 10.7], HR: [70.11, 12.1], PP_b: [55.34, 16.5]}
    - {age: [69.5, 75], female: 0, height_m: [1.735, 0.0718], SBP_b: [127, 17.3], DBP_b: [65.77, 10.2], HR: [68.75, 12.5], PP_b: [61.2, 16.6]}
    - {age: [25, 29.5], female: 1, height_m: [1.632, 0.0623], SBP_b: [109.2, 8.98], DBP_b: [65.8, 9.43], HR: [74.93, 11.8], PP_b: [43.4, 10.5]}
    - {age: [29.5, 39.5], female: 1, height_m: [1.64, 0.0732], SBP_b: [111, 13.1], DBP_b: [69.17, 10.9], HR: [76, 11.1], PP_b: [41.8, 10.9]}
    - {age: [39.5, 49.5], female: 1, height_m: [1.629, 0.0728], SBP_b: [115.5, 14.5], DBP_b: [72, 10.9], HR: [74.46, 12.6], PP_b: [43.52, 10.6]}
    - {age: [49.5, 59.5], female: 1, height_m: [1.618, 0.0736], SBP_b: [122.1, 16.8], DBP_b: [72.53, 9.89], HR: [72.62, 9.93], PP_b: [49.55, 14.7]}
    - {age: [59.5, 69.5], female: 1, height_m: [1.616, 0.0648], SBP_b: [128.4, 17.3], DBP_b: [70.45, 11.2], HR: [73.17, 13.6], PP_b: [57.93, 15.5]}
    - {age: [69.5, 75], female: 1, height_m: [1.598, 0.0708], SBP_b: [130.6, 18.6], DBP_b: [64.88, 11.7], HR: [71.87, 13.8], PP_b: [65.75, 18.6]}

install(TARGETS pulsemill)

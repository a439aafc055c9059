# What pip installs beside the package's sources: the extension, and the program for python/pulsemill/__main__.py.
install(TARGETS pulsemill_core DESTINATION pulsemill)
install(TARGETS pulsemill DESTINATION pulsemill/bin)

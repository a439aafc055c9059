"""What the file format fixes. Reading needs no extension, so these stand here as well as in io/format.hpp."""
FORMAT_VERSION = 1  # the newest that this package reads
PENDING, DONE, FAILED = 0, 1, 2

"""One module for each part of the page. Its `section` returns None for a database that it does not apply to."""

"""Names for the cases of a parametrised test."""


def in_brief(value):
    """A line of text, such as the message to expect, names its case. The contents of a file do not."""
    return value[:60] if isinstance(value, str) and "\n" not in value and len(value) < 200 else ""

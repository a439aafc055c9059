"""The page that `pulsemill report` writes. Start at command.py."""

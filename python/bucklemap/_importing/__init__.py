"""Other programs' files, as configs."""

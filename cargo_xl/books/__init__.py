"""Where cells come from and where tables go: files, CSV folders, DataFrames and live books."""

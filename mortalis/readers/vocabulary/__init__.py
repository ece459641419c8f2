"""From one label to its meaning. It knows no files and no tables."""

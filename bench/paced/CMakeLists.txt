# The benchmark of paced loops.

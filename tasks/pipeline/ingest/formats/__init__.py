"""Finding the tables in a file. The format is told by the bytes, since exports often bear the wrong extension."""

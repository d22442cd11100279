"""What the life model says of the parts in service, over the days and months ahead. Nothing here refits it."""

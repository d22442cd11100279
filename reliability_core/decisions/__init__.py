"""From a life model and costs to an interval and a verdict. Nothing here changes the model."""

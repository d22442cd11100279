"""What the one-off commands do. They use the pipeline, which never uses them."""

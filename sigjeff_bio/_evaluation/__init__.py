"""Choose genes on training samples, and classify other samples with them."""

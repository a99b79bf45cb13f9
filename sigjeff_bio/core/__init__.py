"""The statistics: arrays in, arrays out. Internal; the public surface is pp, tl, get and pl."""

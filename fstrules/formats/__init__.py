"""Users' files: decoding, reading and safe writing."""

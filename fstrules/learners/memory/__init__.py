"""Memory-based morphological analysis (Van den Bosch and Daelemans 1999)."""

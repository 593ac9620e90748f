"""The number systems, and every conversion between them."""

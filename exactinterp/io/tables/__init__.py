"""Tables as people save them, read without loss or guesswork."""

"""A short cut for instances in which only near pairs matter: start reading at `attempt.py`."""

"""The certified method. It is ours, not the paper's: start reading at `method.py`."""

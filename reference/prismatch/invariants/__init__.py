"""What `check=True` asserts. Nothing here trusts the code that it checks."""

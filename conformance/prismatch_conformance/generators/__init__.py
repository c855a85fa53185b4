"""The definition of each op, with its random requests and test vectors. `shared` has helpers."""

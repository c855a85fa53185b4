"""The ops, with their random requests and their vectors. `shared` defines no op."""

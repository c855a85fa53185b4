"""The checks on an instance that the user brings, for `prismatch lemmas --on`.

`whole` passes the unchanged instance to `solve`. `pieces` turns the instance into cases, and runs a
statement's check on them.
"""

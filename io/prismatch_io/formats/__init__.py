"""The file formats that the commands read and write, as docs/formats.md describes them.

In this package, a *note* tells the user what a reader assumed or left out, and reading goes on
after it. A *place* is a location for a message, such as a file, line and column.
"""
